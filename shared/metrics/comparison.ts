import type { Curve } from '../curves/curve';
import { levelsAt } from '../curves/sample';
import type { Plan } from '../plan/schema';
import { agreementDb, sharedSpanDeg } from './agreement';
import { analyseLobes, type LobePair, pairLobes } from './lobes';

export interface Comparison {
  /** The RMS error signal. Null if the curves share no angles. */
  readonly agreementDb: number | null;
  /** How much of the cut that figure covers. */
  readonly sharedDeg: number;
  /** Only where both curves have data. */
  readonly lobes: LobePair[];
}

/** Each curve is read with its own plan, which differs for a past session. */
export function compareCurves(first: Curve, second: Curve, firstPlan?: Plan, secondPlan = firstPlan): Comparison {
  const covers = (curve: Curve, angleDeg: number): boolean => levelsAt(curve, [angleDeg])[0] !== null;
  const lobes = pairLobes(analyseLobes(first, firstPlan).lobes, analyseLobes(second, secondPlan).lobes).filter(
    (pair) =>
      (!pair.first || pair.second || covers(second, pair.first.angleDeg)) &&
      (pair.first || !pair.second || covers(first, pair.second.angleDeg)),
  );
  return { agreementDb: agreementDb(first, second), sharedDeg: sharedSpanDeg(first, second), lobes };
}

/** The figure in words, on the scale of a small array. */
export function describeAgreement(errorSignalDb: number): string {
  if (errorSignalDb <= -38) return 'as close as a good bench gets';
  if (errorSignalDb <= -28) return 'close, with small differences';
  return errorSignalDb <= -15 ? 'visibly different' : 'a different pattern';
}
