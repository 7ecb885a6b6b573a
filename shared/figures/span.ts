import type { Curve } from '../curves/curve';
import { ascending, isFullCircle } from '../curves/sample';
import { maxOf, minOf } from '../math/statistics';
import { wrap360 } from '../math/units';
import type { Figure } from './figure';
import { isRead } from './marks';

const SLACK_DEG = 1e-6;

/** The angles that a view shows. */
export interface Span {
  readonly fromDeg: number;
  readonly toDeg: number;
}

export type Sample = readonly [angleDeg: number, levelDb: number];

function extentOf(curves: readonly Curve[]): Span {
  const anglesDeg = curves.flatMap((curve) => [...curve.anglesDeg.slice(0, 1), ...curve.anglesDeg.slice(-1)]);
  return anglesDeg.length > 0 ? { fromDeg: minOf(anglesDeg), toDeg: maxOf(anglesDeg) } : { fromDeg: 0, toDeg: 180 };
}

/** The half circle that holds every curve, or else the readings, upright if it can be. Failing that, 0–180°. */
function sectorOf(curves: readonly Curve[]): Span {
  const extents = [extentOf(curves), extentOf(curves.filter(isRead))];
  const { fromDeg, toDeg } = extents.find((e) => e.toDeg - e.fromDeg <= 180 + SLACK_DEG) ?? extentOf([]);
  const starts = [180, 90, 30].map((stepDeg) => Math.floor((fromDeg + SLACK_DEG) / stepDeg) * stepDeg);
  const startDeg = starts.find((candidateDeg) => toDeg <= candidateDeg + 180 + SLACK_DEG) ?? fromDeg;
  return { fromDeg: startDeg, toDeg: startDeg + 180 };
}

export function spanOf({ view, curves, zoom }: Pick<Figure, 'view' | 'curves' | 'zoom'>): Span {
  if (view === 'rectangular' && zoom) return zoom;
  if (view === 'sector') return sectorOf(curves);
  const { fromDeg, toDeg } = extentOf(curves);
  if (view === 'circle') return fromDeg < 0 ? { fromDeg: -180, toDeg: 180 } : { fromDeg: 0, toDeg: 360 };
  if (toDeg - fromDeg < SLACK_DEG) return { fromDeg: fromDeg - 1, toDeg: toDeg + 1 };
  return { fromDeg, toDeg: Math.min(toDeg, fromDeg + 360) };
}

/** The same direction as an angle of the span, if it lies there. */
export function angleIn({ fromDeg, toDeg }: Span, angleDeg: number): number | undefined {
  if (angleDeg >= fromDeg && angleDeg <= toDeg) return angleDeg;
  const turnedDeg = fromDeg + wrap360(angleDeg - fromDeg + SLACK_DEG) - SLACK_DEG;
  return turnedDeg <= toDeg + SLACK_DEG ? turnedDeg : undefined;
}

/** The stretches between gaps, ascending. A curve that goes right round is joined across its seam. */
export function runsOf(anglesDeg: number[], levelsDb: (number | null)[]): Sample[][] {
  const trace = ascending({ anglesDeg, levelsDb });
  const open = isFullCircle(trace.anglesDeg) && trace.anglesDeg[0] + 360 > (trace.anglesDeg.at(-1) ?? 0) + SLACK_DEG;
  const runs: Sample[][] = [[]];
  [...trace.anglesDeg, ...(open ? [trace.anglesDeg[0] + 360] : [])].forEach((angleDeg, i) => {
    const levelDb = trace.levelsDb[i % anglesDeg.length] ?? null;
    if (levelDb === null) runs.push([]);
    else runs[runs.length - 1].push([angleDeg, levelDb]);
  });
  return runs.filter((run) => run.length > 0);
}

function cutTo({ fromDeg, toDeg }: Span, run: readonly Sample[]): Sample[] {
  return run.flatMap((sample, i) => {
    const [angleDeg, levelDb] = sample;
    const [beforeDeg, beforeDb] = run[i - 1] ?? sample;
    const crossings = [fromDeg, toDeg]
      .filter((edgeDeg) => beforeDeg < edgeDeg - SLACK_DEG && angleDeg > edgeDeg + SLACK_DEG)
      .map(
        (edgeDeg): Sample => [
          edgeDeg,
          beforeDb + ((levelDb - beforeDb) * (edgeDeg - beforeDeg)) / (angleDeg - beforeDeg),
        ],
      );
    return angleDeg >= fromDeg - SLACK_DEG && angleDeg <= toDeg + SLACK_DEG ? [...crossings, sample] : crossings;
  });
}

/** The parts of a run that lie in the span, whichever turn its angles are counted in. */
export function partsIn(span: Span, run: readonly Sample[]): Sample[][] {
  const parts = [-720, -360, 0, 360, 720].map((turnDeg) =>
    cutTo(
      span,
      run.map(([angleDeg, levelDb]) => [angleDeg + turnDeg, levelDb]),
    ),
  );
  // A longer run that merely touches the span's edge would leave a stray point there.
  return parts.filter((part) => part.length >= Math.min(2, run.length));
}

/** The angles that were read, if any were. Theory may go right round. */
export function readSpanOf(curves: readonly Curve[]): Span | undefined {
  const lines = curves.filter((curve) => isRead(curve) && curve.anglesDeg.length > 1 && curve.kind !== 'spots');
  return lines.length > 0 ? extentOf(lines) : undefined;
}
