import type { Data, Layout, LayoutAxis } from 'plotly.js';
import type { StyledCurve } from '../../shared/curves/style';
import { ticksOf } from '../../shared/figures/axes';
import { limitLines } from '../../shared/figures/limit-lines';
import { angleIn } from '../../shared/figures/span';
import { range } from '../../shared/math/range';
import { leastBy } from '../../shared/math/statistics';
import { wrap180, wrap360 } from '../../shared/math/units';
import type { Limits } from '../../shared/plan/limits-schema';
import { ceilingDb, marginOf, type PlotFrame, sectorDeg } from './frame';
import { type Axes, curveTraces, levelAt, markerDots, trace } from './traces';

export interface Palette {
  readonly text: string;
  readonly muted: string;
  readonly surface: string;
  readonly grid: string;
  readonly edge: string;
  readonly bad: string;
  readonly font: string;
}

export type Chart = (palette: Palette) => { data: Data[]; layout: Partial<Layout> };

export interface PatternPlot {
  readonly frame: PlotFrame;
  readonly curves: readonly StyledCurve[];
  readonly markersDeg: readonly number[];
  readonly bandShown: boolean;
  readonly limits?: Limits;
  /** Only the curves, to lie over a chart that has the grid. */
  readonly bare?: boolean;
}

const MAX_TICKS = { angles: 13, levels: 8, rings: 6 };

export const base = ({ text, muted, surface, edge, font }: Palette): Partial<Layout> => ({
  showlegend: false,
  paper_bgcolor: 'transparent',
  plot_bgcolor: 'transparent',
  font: { color: muted, family: font, size: 12 },
  hovermode: 'closest',
  hoverlabel: { bgcolor: surface, bordercolor: edge, font: { color: text, family: font } },
  dragmode: false,
});

export const axis = ({ grid, edge }: Palette, text: string): Partial<LayoutAxis> => ({
  type: 'linear',
  title: { text, standoff: 6 },
  gridcolor: grid,
  linecolor: edge,
  zerolinecolor: edge,
  zeroline: false,
  showline: true,
  mirror: true,
});

const tickText = (value: number, unit = ''): string => `${Number(value.toFixed(6))}${unit}`.replace('-', '−');

export function angleAxis(palette: Palette, { span: { fromDeg, toDeg }, symbol }: PlotFrame): Partial<LayoutAxis> {
  const tickvals = ticksOf({ from: fromDeg, to: toDeg, isAngle: true }, MAX_TICKS.angles, 1);
  return {
    ...axis(palette, symbol),
    range: [fromDeg, toDeg],
    tickvals,
    ticktext: tickvals.map((angleDeg) => tickText(angleDeg, '°')),
  };
}

function rectangularAxes(frame: PlotFrame, visible: boolean, palette: Palette): Partial<Layout> {
  return {
    xaxis: { ...angleAxis(palette, frame), visible },
    yaxis: {
      ...axis(palette, 'Relative level (dB)'),
      range: [-frame.rangeDb, ceilingDb(frame)],
      tickvals: ticksOf({ from: -frame.rangeDb, to: 0 }, MAX_TICKS.levels, 1),
      visible,
    },
  };
}

function polarAxes(frame: PlotFrame, visible: boolean, palette: Palette): Partial<Layout> {
  const { shape, span, upright, rangeDb } = frame;
  const half = shape === 'sector';
  const ticksDeg = range(half ? 13 : 12).map((i) => span.fromDeg + i * (half ? 15 : 30));
  const ringsDb = ticksOf({ from: -0.97 * rangeDb, to: 0 }, MAX_TICKS.rings, 1).reverse();
  const lines = { type: 'linear' as const, gridcolor: palette.grid, showline: false, ticks: '' as const, visible };
  const sector = sectorDeg(frame);
  return {
    polar: {
      bgcolor: 'transparent',
      sector,
      angularaxis: {
        ...lines,
        rotation: upright ? 90 : 0,
        direction: upright ? 'clockwise' : 'counterclockwise',
        // Plotly drops ticks outside its range, which for a full circle is always 0–360°.
        tickvals: half ? ticksDeg : ticksDeg.map(wrap360),
        ticktext: ticksDeg.map((angleDeg) => tickText(angleDeg, '°')),
      },
      radialaxis: {
        ...lines,
        range: [-rangeDb, ceilingDb(frame)],
        tickvals: ringsDb,
        ticktext: ringsDb.map((levelDb, i) => (i === 0 && !half ? '' : tickText(levelDb, i === 1 ? ' dB' : ''))),
        tickfont: { size: 11 },
        tickangle: 0,
        angle: sector[0],
      },
    },
  };
}

/** Each limit is a line, with what it forbids shaded. */
function limitTraces(axes: Axes, limits: Limits, frame: PlotFrame, { bad }: Palette): Data[] {
  const { span, upright } = frame;
  return limitLines(limits, span).flatMap(({ fromDeg, toDeg, maxDb }) => {
    const steps = Math.max(2, Math.ceil((toDeg - fromDeg) / 2));
    const alongDeg = range(steps + 1).map((i) => fromDeg + ((toDeg - fromDeg) * i) / steps);
    const at = (levelDb: number): number[] => alongDeg.map(() => levelDb);
    const line = { line: { color: bad, width: 1.2 } };
    if (toDeg - fromDeg < span.toDeg - span.fromDeg) {
      const shade = { fill: 'toself', fillcolor: `${bad}18`, line: { width: 0 } };
      const outlineDeg = [...alongDeg, ...alongDeg.toReversed()];
      return [
        trace(axes, 'forbidden', outlineDeg, [...at(maxDb), ...at(axes.ceilingDb)], shade),
        trace(axes, 'limit', alongDeg, at(maxDb), line),
      ];
    }
    // The main lobe rises through a limit that runs right across, so that one is named, not shaded.
    // On a polar plot the name stands where the line curves away from it.
    const namedDeg = axes.polar
      ? leastBy(alongDeg, (angleDeg) => Math.abs(wrap180(angleDeg - (upright ? -68 : 158))))
      : fromDeg;
    const text = alongDeg.map((angleDeg) => (angleDeg === namedDeg ? `Limit ${tickText(maxDb, ' dB')}` : ''));
    const name = {
      mode: 'lines+text',
      text,
      textposition: axes.polar ? 'top left' : 'top right',
      textfont: { color: bad, size: 11 },
    };
    return [trace(axes, 'limit', alongDeg, at(maxDb), { ...line, ...name })];
  });
}

/** The rim of a polar plot has the angles' labels, so there a marker's number stands inside, clear of the curves. */
function numberLevelDb({ polar, floorDb, ceilingDb }: Axes, angleDeg: number, curves: readonly StyledCurve[]): number {
  if (!polar) return ceilingDb;
  const levelsDb = curves.flatMap((curve) => levelAt(curve, angleDeg) ?? []);
  const isClear = (atDb: number): boolean => levelsDb.every((levelDb) => Math.abs(levelDb - atDb) > -0.06 * floorDb);
  return [0.05, 0.15, 0.25, 0.35, 0.45].map((part) => part * floorDb).find(isClear) ?? 0.55 * floorDb;
}

function markerLine(axes: Axes, angleDeg: number, number: number, numberDb: number, { text, surface }: Palette): Data {
  return trace(axes, 'marker', [angleDeg, angleDeg, angleDeg], [axes.floorDb, numberDb, axes.ceilingDb], {
    mode: 'lines+markers+text',
    line: { color: text, width: 1 },
    marker: { color: text, size: [0, 15, 0], opacity: 1, line: { width: 0 } },
    text: ['', String(number), ''],
    textfont: { color: surface, size: 11 },
    cliponaxis: false,
  });
}

export const patternChart =
  ({ frame, curves, markersDeg, bandShown, limits = {}, bare }: PatternPlot): Chart =>
  (palette) => {
    const polar = frame.shape !== 'rectangular';
    const axes = { polar, floorDb: -frame.rangeDb, ceilingDb: ceilingDb(frame), span: polar ? undefined : frame.span };
    const markers = markersDeg.flatMap((markerDeg, i) => {
      const angleDeg = angleIn(frame.span, markerDeg);
      return angleDeg === undefined ? [] : [{ angleDeg, number: i + 1 }];
    });
    const markedDeg = markers.map(({ angleDeg }) => angleDeg);
    const data = [
      ...limitTraces(axes, limits, frame, palette),
      // Theory goes on top, where its dashes still show over a curve that agrees with it.
      ...curves
        .toSorted((a, b) => Number(a.kind === 'theory') - Number(b.kind === 'theory'))
        .flatMap((curve) => curveTraces(axes, curve, bandShown)),
      ...(bare
        ? []
        : markers.map(({ angleDeg, number }) =>
            markerLine(axes, angleDeg, number, numberLevelDb(axes, angleDeg, curves), palette),
          )),
      ...curves.flatMap((curve) => markerDots(axes, curve, markedDeg)),
    ];
    return {
      // With no trace, plotly would draw rectangular axes of its own.
      data: data.length > 0 ? data : [trace(axes, 'none', [], [], {})],
      layout: {
        ...base(palette),
        margin: marginOf(frame),
        ...(polar ? polarAxes : rectangularAxes)(frame, !bare, palette),
      },
    };
  };
