import { maxOf } from '../math/statistics';
import { dbToField } from '../math/units';
import { type Curve, relativeDb } from './curve';
import type { Trace } from './sample';

/** A shallower dip is round enough to be drawn from the samples alone. */
const DEEP_DB = -15;
/** Each round looks this much more closely than the last. */
const REACHES = [0.2, 0.01];

/** Where the parabola through three powers is lowest, in steps from the middle one. About a null, power is a parabola. */
function lowestStep(before: number, at: number, after: number): number {
  const [a, b, c] = [before ** 2, at ** 2, after ** 2];
  const bend = a - 2 * b + c;
  return bend > 0 ? (a - c) / (2 * bend) : 0;
}

/** The true bottom of each deep dip of a model, which its evenly spaced samples pass over. */
export function nullsBetween(
  anglesDeg: readonly number[],
  fields: ArrayLike<number>,
  fieldsAt: (anglesDeg: number[]) => ArrayLike<number>,
): NonNullable<Curve['nulls']> {
  const peak = maxOf(Array.from(fields, (field) => field || 0));
  const deep = peak * dbToField(DEEP_DB);
  const dips = [...anglesDeg.keys()].filter(
    (i) => fields[i] < deep && fields[i] < fields[i - 1] && fields[i] <= fields[i + 1],
  );
  const stepDeg = anglesDeg[1] - anglesDeg[0];
  let atDeg = dips.map((i) => anglesDeg[i] + stepDeg * lowestStep(fields[i - 1], fields[i], fields[i + 1]));
  for (const reachDeg of REACHES.map((reach) => reach * stepDeg)) {
    const near = fieldsAt(atDeg.flatMap((angleDeg) => [angleDeg - reachDeg, angleDeg, angleDeg + reachDeg]));
    atDeg = atDeg.map((angleDeg, k) => angleDeg + reachDeg * lowestStep(near[3 * k], near[3 * k + 1], near[3 * k + 2]));
  }
  const bottoms = fieldsAt(atDeg);
  return dips.flatMap((i, k) =>
    bottoms[k] < fields[i] && Math.abs(atDeg[k] - anglesDeg[i]) < stepDeg
      ? [{ angleDeg: atDeg[k], levelDb: relativeDb(bottoms[k], peak) }]
      : [],
  );
}

/** The line to draw for a curve: its samples, and its nulls among them. */
export function withNulls(curve: Pick<Curve, 'anglesDeg' | 'levelsDb' | 'nulls'>): Trace {
  if (!curve.nulls?.length) return curve;
  const samples = curve.anglesDeg.map((angleDeg, i) => ({ angleDeg, levelDb: curve.levelsDb[i] }));
  const points = [...samples, ...curve.nulls].sort((a, b) => a.angleDeg - b.angleDeg);
  return { anglesDeg: points.map(({ angleDeg }) => angleDeg), levelsDb: points.map(({ levelDb }) => levelDb) };
}
