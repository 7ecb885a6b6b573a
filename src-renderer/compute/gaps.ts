import type { Curve } from '../../shared/curves/curve';
import { isFullCircle, levelsAt, type Trace } from '../../shared/curves/sample';
import { agreementDb, overlap } from '../../shared/metrics/agreement';
import { type Comparison, compareCurves } from '../../shared/metrics/comparison';
import { analyseLobes, type LobeAnalysis, type LobePair } from '../../shared/metrics/lobes';
import type { Plan } from '../../shared/plan/schema';

export interface PlannedCurve {
  readonly curve: Curve;
  /** The plan that it came from, which for an overlay is not the one being edited. */
  readonly plan: Plan;
}

export type CoveredComparison = Comparison & { readonly sharedDeg: number };

/** For each of the angles that two curves share: whether either has a gap between it and the next. */
export function gapsAfter(first: Trace, second: Trace, sharedDeg: readonly number[]): boolean[] {
  const middlesDeg = sharedDeg.map((angleDeg, i) => (angleDeg + (sharedDeg[i + 1] ?? angleDeg)) / 2);
  const [a, b] = [levelsAt(first, middlesDeg), levelsAt(second, middlesDeg)];
  return middlesDeg.map((_, i) => a[i] === null || b[i] === null);
}

/** How many degrees the shared angles cover, gaps apart. */
const coveredDeg = (first: Trace, second: Trace, sharedDeg: readonly number[]): number =>
  gapsAfter(first, second, sharedDeg).reduce(
    (sum, gap, i) => (gap ? sum : sum + Math.abs((sharedDeg[i + 1] ?? sharedDeg[i]) - sharedDeg[i])),
    0,
  );

/**
 * A file from −120° to 60°, drawn on 0–360°, is cut in two at the seam, and so is any lobe there. This starts the
 * curve at its last gap instead. Only files are cut so, and they have no band or other lists to keep in step.
 */
function joinedAtSeam(curve: Curve): Curve {
  const { anglesDeg, levelsDb, levelsDbm } = curve;
  const gap = levelsDb.lastIndexOf(null);
  const crossesSeam = gap > 0 && gap < levelsDb.length - 1 && levelsDb[0] !== null && isFullCircle(anglesDeg);
  if (!crossesSeam || levelsDbm) return curve;
  const end = anglesDeg.filter((angleDeg) => angleDeg < anglesDeg[0] + 360 - 1e-6).length;
  return {
    ...curve,
    anglesDeg: [...anglesDeg.slice(gap, end).map((angleDeg) => angleDeg - 360), ...anglesDeg.slice(0, gap)],
    levelsDb: [...levelsDb.slice(gap, end), ...levelsDb.slice(0, gap)],
  };
}

/** Undoes the turn that joining took off an angle. */
function asDrawn<T extends { angleDeg: number }>(found: T, { anglesDeg }: Curve): T {
  const lowestDeg = Math.min(anglesDeg[0], anglesDeg[anglesDeg.length - 1]);
  return found.angleDeg < lowestDeg ? { ...found, angleDeg: found.angleDeg + 360 } : found;
}

export function lobesAcrossSeam({ curve, plan }: PlannedCurve): LobeAnalysis {
  const { lobes, nulls, highestSideLobeDb } = analyseLobes(joinedAtSeam(curve), plan);
  return {
    lobes: lobes.map((lobe) => asDrawn(lobe, curve)),
    nulls: nulls.map((dip) => asDrawn(dip, curve)),
    highestSideLobeDb,
  };
}

export function compareAcrossSeam([a, b]: [PlannedCurve, PlannedCurve]): CoveredComparison {
  const angleOf = ({ first, second }: LobePair): number => (first ?? second)?.angleDeg ?? 0;
  const lobes = compareCurves(joinedAtSeam(a.curve), joinedAtSeam(b.curve), a.plan, b.plan).lobes.map((pair) => ({
    ...pair,
    first: pair.first && asDrawn(pair.first, a.curve),
    second: pair.second && asDrawn(pair.second, b.curve),
  }));
  return {
    agreementDb: agreementDb(a.curve, b.curve),
    lobes: lobes.sort((one, other) => angleOf(one) - angleOf(other)),
    sharedDeg: coveredDeg(a.curve, b.curve, overlap(a.curve, b.curve).anglesDeg),
  };
}
