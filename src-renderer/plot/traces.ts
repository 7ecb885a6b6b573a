import type { Data } from 'plotly.js';
import type { StyledCurve } from '../../shared/curves/style';
import { DASH_ARRAYS } from './dashes';
import { drawnIndexes } from './decimate';

type Levels = readonly (number | null)[];

export interface Axes {
  readonly polar: boolean;
  /** Lower levels are drawn here: on a polar plot they would come out on the far side. */
  readonly floorDb: number;
  readonly ceilingDb: number;
}

/**
 * Plotly reads markup in any text, so it is given none of the user's. `meta` holds the curve's id, and `customdata`
 * the levels before they met the floor or the ceiling.
 */
export function trace(
  { polar, floorDb, ceilingDb }: Axes,
  meta: string,
  anglesDeg: Levels,
  levelsDb: Levels,
  look: object,
): Data {
  const drawnDb = levelsDb.map((levelDb) =>
    levelDb === null ? null : Math.min(ceilingDb, Math.max(levelDb, floorDb)),
  );
  const place = polar
    ? {
        type: 'scatterpolar',
        theta: anglesDeg,
        r: drawnDb,
        hovertemplate: '%{theta:.1f}°: %{customdata:.2f} dB<extra></extra>',
      }
    : { type: 'scatter', x: anglesDeg, y: drawnDb, hovertemplate: '%{x}: %{customdata:.2f} dB<extra></extra>' };
  return { ...place, meta, customdata: [...levelsDb], mode: 'lines', ...look } as Data;
}

/** One closed outline for each stretch without a gap. */
function bandTrace(axes: Axes, { id, anglesDeg, band, colour }: StyledCurve, indexes: readonly number[]): Data[] {
  if (!band) return [];
  const stretches: number[][] = [[]];
  for (const i of indexes) {
    if (band.lowDb[i] !== null) stretches[stretches.length - 1].push(i);
    else if (stretches[stretches.length - 1].length > 0) stretches.push([]);
  }
  const outline = (out: Levels, back: Levels): Levels =>
    stretches.flatMap((stretch) => [...stretch.map((i) => out[i]), ...stretch.map((i) => back[i]).reverse(), null]);
  const look = { fill: 'toself', fillcolor: `${colour}40`, line: { width: 0 }, hoverinfo: 'skip', hovertemplate: '' };
  return [trace(axes, `band:${id}`, outline(anglesDeg, anglesDeg), outline(band.highDb, band.lowDb), look)];
}

/** More marks than this would only run together. */
const MAX_MARKS = 120;

export function curveTraces(axes: Axes, curve: StyledCurve, bandShown: boolean): Data[] {
  const { id, kind, anglesDeg, levelsDb, nearFloor = [], colour: color, dash } = curve;
  const at = (meta: string, indexes: readonly number[], look: object): Data =>
    trace(
      axes,
      meta,
      indexes.map((i) => anglesDeg[i]),
      indexes.map((i) => levelsDb[i]),
      look,
    );
  const marks = (symbol: string, size: number): object => ({
    mode: 'markers',
    marker: { color, symbol, size },
    cliponaxis: false,
  });
  const indexes = drawnIndexes(levelsDb);
  if (kind === 'spots') return [at(id, indexes, marks('circle', 8))];
  const every = Math.ceil(nearFloor.length / MAX_MARKS);
  const width = kind === 'measured' || kind === 'reconstructed' ? 2.8 : 1.4;
  return [
    ...(bandShown ? bandTrace(axes, curve, indexes) : []),
    at(id, indexes, { line: { color, dash: DASH_ARRAYS[dash] ?? dash, width } }),
    ...(nearFloor.length > 0
      ? [
          at(
            `floor:${id}`,
            nearFloor.filter((_, i) => i % every === 0),
            marks('x-thin-open', 7),
          ),
        ]
      : []),
  ];
}
