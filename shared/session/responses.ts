import { type ArrayElement, arrayElements } from '../array/elements';
import { dbToField } from '../math/units';
import type { GainPhase, Plan } from '../plan/schema';

/** The plan's elements with their errors in: cₙ·Iₙ·exp(jδₙ). Their array factor is the reconstruction, in any direction. */
export const elementsAsBuilt = (plan: Plan, errors: readonly (GainPhase | null)[]): ArrayElement[] =>
  arrayElements(plan).map((element, n) => ({
    positionM: element.positionM,
    amplitude: element.amplitude * dbToField(errors[n]?.gainDb ?? 0),
    phaseDeg: element.phaseDeg + (errors[n]?.phaseDeg ?? 0),
  }));
