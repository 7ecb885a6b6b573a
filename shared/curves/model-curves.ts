import { arrayFactor } from '../array/array-factor';
import { type ArrayElement, arrayElements, phasesTowardsDeg } from '../array/elements';
import { cutDirection, distance, hornPhaseRad, sweepAnglesDeg } from '../array/geometry';
import { complexSum, fromPolar, magnitude } from '../math/complex';
import { range } from '../math/range';
import { maxOf, sum } from '../math/statistics';
import { degToRad, radToDeg, wavelengthM } from '../math/units';
import type { Imported } from '../patterns/imported';
import { simulationCurves } from '../patterns/simulation';
import type { Plan } from '../plan/schema';
import { type Curve, FLOOR_DB, normalisedDb, relativeDb } from './curve';
import { nullsBetween } from './nulls';

/** A lobe gets `usual` points while they are over `usualStepDeg` apart, and then no fewer than `least`. */
const POINTS_PER_LOBE = { usual: 12, usualStepDeg: 0.02, least: 8 };
const FINEST_STEP_DEG = 0.001;

/** An upper bound on the distance between any two elements. */
export function apertureM(elements: readonly ArrayElement[]): number {
  const corner = (sign: number, axis: number): number => sign * maxOf(elements.map((e) => sign * e.positionM[axis]));
  return distance([corner(1, 0), corner(1, 1), corner(1, 2)], [corner(-1, 0), corner(-1, 1), corner(-1, 2)]);
}

/** Angles that resolve every lobe and fall on the sweep's own: over the sweep's range, or right round. */
export function drawingAnglesDeg(plan: Plan, span: 'sweep' | 'circle'): number[] {
  const lobeDeg = radToDeg(wavelengthM(plan.frequencyHz) / apertureM(arrayElements(plan)));
  const { usual, usualStepDeg, least } = POINTS_PER_LOBE;
  const wantedDeg = Math.min(1, Math.max(lobeDeg / usual, Math.min(usualStepDeg, lobeDeg / least), FINEST_STEP_DEG));
  const { stepDeg } = plan.sweep;
  const drawnStepDeg =
    stepDeg > wantedDeg
      ? stepDeg / Math.ceil(stepDeg / wantedDeg - 1e-9)
      : stepDeg * Math.max(1, Math.floor(Math.min(wantedDeg, 0.1) / stepDeg));
  const sweepDeg = sweepAnglesDeg(plan.sweep);
  const ends = [sweepDeg[0], sweepDeg[sweepDeg.length - 1]];
  const fromDeg = Math.min(...ends);
  const toDeg = span === 'circle' ? fromDeg + 360 : Math.max(...ends);
  const steps = Math.ceil((toDeg - fromDeg) / drawnStepDeg - 1e-6);
  return range(steps + 1).map((i) => Number(Math.min(fromDeg + i * drawnStepDeg, toDeg).toFixed(9)) + 0);
}

/** |AF| along the plan's cut, not normalised. */
export const cutFields = (plan: Plan, elements: readonly ArrayElement[], anglesDeg: readonly number[]): Float64Array =>
  arrayFactor(
    elements,
    plan.frequencyHz,
    anglesDeg.map((angleDeg) => cutDirection(plan.sweep, angleDeg)),
  );

export function theoryCurve(plan: Plan, anglesDeg: readonly number[], { findNulls = false } = {}): Curve {
  const elements = arrayElements(plan);
  const fields = Array.from(cutFields(plan, elements, anglesDeg));
  // Where the whole cut cancels, normalising would only magnify rounding errors.
  const inNull = relativeDb(maxOf(fields), sum(elements.map(({ amplitude }) => amplitude))) === FLOOR_DB;
  const levelsDb = inNull ? fields.map(() => FLOOR_DB) : normalisedDb(fields);
  const curve: Curve = { id: 'theory', kind: 'theory', label: 'Theory', anglesDeg: [...anglesDeg], levelsDb };
  if (!findNulls || inNull) return curve;
  return { ...curve, nulls: nullsBetween(anglesDeg, fields, (atDeg) => cutFields(plan, elements, atDeg)) };
}

/** What a perfect array would measure if each generator's phase were rounded to `stepDeg`. */
function quantisedCurve(plan: Plan, anglesDeg: readonly number[], stepDeg: number): Curve {
  const elements = arrayElements(plan);
  const hornDeg = elements.map(({ positionM }) => radToDeg(hornPhaseRad(positionM, plan.frequencyHz, plan.horn)));
  const fields = anglesDeg.map((angleDeg) => {
    const phasesDeg = phasesTowardsDeg(elements, plan.frequencyHz, cutDirection(plan.sweep, angleDeg));
    const terms = phasesDeg.map((phaseDeg, n) => {
      const appliedDeg = Math.round((phaseDeg - hornDeg[n]) / stepDeg) * stepDeg;
      return fromPolar(elements[n].amplitude, degToRad(appliedDeg + hornDeg[n]));
    });
    return magnitude(complexSum(terms));
  });
  const label = `Theory in ${stepDeg}° steps`;
  return { id: 'quantised', kind: 'quantised', label, anglesDeg: [...anglesDeg], levelsDb: normalisedDb(fields) };
}

/** Every curve that needs no readings: theory first, then what the imported files give. */
export function modelCurves(
  plan: Plan,
  imports: readonly Imported[],
  anglesDeg: readonly number[],
  options: { findNulls?: boolean } = {},
): { curves: Curve[]; warnings: string[] } {
  const { curves, warnings } = simulationCurves(plan, imports, anglesDeg, options);
  const quantised = plan.phaseStepDeg === undefined ? [] : [quantisedCurve(plan, anglesDeg, plan.phaseStepDeg)];
  const theory = theoryCurve(plan, anglesDeg, options);
  const inNull = theory.levelsDb.every((levelDb) => levelDb === FLOOR_DB);
  const others = [...quantised, ...curves].map((curve) =>
    inNull && (curve.kind === 'quantised' || curve.kind === 'total')
      ? { ...curve, levelsDb: theory.levelsDb, nulls: undefined }
      : curve,
  );
  return { curves: [theory, ...others], warnings };
}

/** The models as the window and every figure draw them. */
export const drawnModels = (
  plan: Plan,
  imports: readonly Imported[],
  span: 'sweep' | 'circle',
): ReturnType<typeof modelCurves> => modelCurves(plan, imports, drawingAnglesDeg(plan, span), { findNulls: true });
