// What shows that a trace is not of the element that it is meant to be of.
import { median } from '../math/statistics';
import { dbToPower, powerToDb } from '../math/units';
import { meanPower, type Trace } from './trace';

/** An element is dead if it is this near the noise, or this far below the usual one. */
const DEAD = { aboveNoiseDb: 5, belowOthersDb: 20 };
/** Two real elements differ by more than this, which is 0.2° or 0.03 dB. */
const ALIKE_DB = -50;

export interface NoisyTrace {
  readonly trace: Trace;
  /** Of one point. Zero where the band is too short to tell. */
  readonly noisePower: number;
}

/** Why `own` seems to have no element behind it, or undefined. */
export function deadBecause(own: NoisyTrace, others: readonly NoisyTrace[]): string | undefined {
  const power = meanPower(own.trace);
  if (power < own.noisePower * dbToPower(DEAD.aboveNoiseDb)) return 'gives only noise';
  const belowDb = powerToDb(median(others.map(({ trace }) => meanPower(trace))) / power);
  return belowDb > DEAD.belowOthersDb ? `is ${Math.round(belowDb)} dB weaker than the others` : undefined;
}

/** The mean power of their difference, less what their noise explains, as a share of their own. */
export function differenceShare(a: NoisyTrace, b: NoisyTrace): number {
  const noise = a.noisePower + b.noisePower;
  // The noise is itself an estimate, which is the rougher for fewer points.
  const allowed = noise * (1 + 8 / Math.sqrt(a.trace.length / 2));
  return Math.max(0, meanPower(a.trace.map((part, i) => part - b.trace[i])) - allowed) / meanPower(a.trace);
}

export const areAlike = (a: NoisyTrace, b: NoisyTrace): boolean => differenceShare(a, b) < dbToPower(ALIKE_DB);
