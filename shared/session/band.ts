import { type ArrayElement, phasesTowardsDeg } from '../array/elements';
import { cutDirection } from '../array/geometry';
import { relativeDb } from '../curves/curve';
import { argumentRad, complexSum, fromPolar } from '../math/complex';
import { dbToField, degToRad } from '../math/units';
import type { Plan } from '../plan/schema';

const Z_95 = 1.96;
const NEPER_PER_DB = Math.LN10 / 20;

/** One standard deviation of each source of error. Fields are on the scale where the curve's peak is 1. */
export interface ErrorBudget {
  readonly readingDb: number;
  /** The highest of several noisy readings lies above the true peak by about this, and lowers the whole curve. */
  readonly peakExcessDb: number;
  readonly elementDeg: number;
  readonly elementDb: number;
  /** The noise floor, which adds power and so can only lift a reading. */
  readonly floorField: number;
}

/**
 * The 95 % interval for the true level at one point. `elements` are scaled so that their sum peaks at 1.
 *
 * An element's phase error moves the sum at right angles to that element's term, and its gain error along it. The
 * part in line with the sum changes the magnitude at once; the part across it matters only in a null, which it fills.
 */
export function intervalDb(
  plan: Plan,
  elements: readonly ArrayElement[],
  angleDeg: number,
  field: number,
  budget: ErrorBudget,
): [lowDb: number, highDb: number] {
  const phasesRad = phasesTowardsDeg(elements, plan.frequencyHz, cutDirection(plan.sweep, angleDeg)).map(degToRad);
  const sumRad = argumentRad(complexSum(elements.map(({ amplitude }, n) => fromPolar(amplitude, phasesRad[n]))));
  const [phaseVariance, gainVariance] = [degToRad(budget.elementDeg) ** 2, (budget.elementDb * NEPER_PER_DB) ** 2];
  let along = 0;
  let across = 0;
  elements.forEach(({ amplitude }, n) => {
    const inLine = Math.cos(phasesRad[n] - sumRad) ** 2;
    along += amplitude ** 2 * (gainVariance * inLine + phaseVariance * (1 - inLine));
    across += amplitude ** 2 * (gainVariance * (1 - inLine) + phaseVariance * inLine);
  });
  const scaleVariance = (budget.readingDb * field * NEPER_PER_DB) ** 2;
  const centre = field * dbToField(budget.peakExcessDb);
  const reach = Z_95 * Math.sqrt(along + scaleVariance);
  const fill = Z_95 ** 2 * across + 3 * budget.floorField ** 2;
  const lowest = Math.sqrt(Math.max(0, Math.max(0, Math.min(field, centre - reach)) ** 2 - fill));
  return [relativeDb(lowest, 1), relativeDb(Math.sqrt((centre + reach) ** 2 + across), 1)];
}
