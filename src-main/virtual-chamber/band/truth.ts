import { type Direction, pathPhaseRad } from '../../../shared/array/geometry';
import { type Complex, complexSum, fromPolar, magnitude, multiply } from '../../../shared/math/complex';
import { maxOf } from '../../../shared/math/statistics';
import { degToRad } from '../../../shared/math/units';
import type { GainPhase } from '../../../shared/plan/schema';
import { relativeToFirst } from '../physics/array';
import type { BandModel } from './model';

/** What a measurement over a band must find out for itself. For tests only. The frequency is the plan's by default. */
export interface BandTruth {
  /** cₙ(f): each element's field at the horn, without the phase of its path. */
  responsesAt(frequencyHz?: number): Complex[];
  /** The same, relative to element 1. */
  errorsAt(frequencyHz?: number): GainPhase[];
  /** Positive if later than element 1. */
  readonly delaysPs: readonly number[];
  /** |Σ cₙ(f)·wₙ·exp(jζₙ(f))|, not normalised. */
  fields(weights: readonly Complex[], directions: readonly Direction[], frequencyHz?: number): number[];
  /** The fields with the plan's drive, as ratios to the highest. The beam squints unless the plan has `trueTimeDelay`. */
  pattern(directions: readonly Direction[], frequencyHz?: number): number[];
  /** What a calibrated analyzer would read at this moment, without noise. */
  s21(frequencyHz?: number): Complex;
  /** Sweeps taken so far. */
  readings(): number;
}

export function bandTruth(model: BandModel): BandTruth {
  const { elements, errors, frequencyHz: planHz } = model;
  const { steering, trueTimeDelay, designFrequencyHz = planHz } = model.options.plan;
  const responsesAt = (frequencyHz = planHz): Complex[] => elements.map((_, n) => model.response(n, frequencyHz));
  const fields: BandTruth['fields'] = (weights, directions, frequencyHz = planHz) => {
    const waves = responsesAt(frequencyHz).map((response, n) => multiply(response, weights[n]));
    const lead = (n: number, direction: Direction): Complex =>
      fromPolar(1, pathPhaseRad(elements[n].positionM, frequencyHz, direction));
    return directions.map((direction) => magnitude(complexSum(waves.map((w, n) => multiply(w, lead(n, direction))))));
  };
  return {
    responsesAt,
    errorsAt: (frequencyHz) => relativeToFirst(responsesAt(frequencyHz)),
    delaysPs: errors.map(({ delayPs }) => delayPs - errors[0].delayPs),
    fields,
    pattern(directions, frequencyHz = planHz) {
      const drives = elements.map(({ amplitude, phaseDeg, positionM }) => {
        const offsetHz = frequencyHz - designFrequencyHz;
        const delayRad = trueTimeDelay && steering ? pathPhaseRad(positionM, offsetHz, steering) : 0;
        return fromPolar(amplitude, degToRad(phaseDeg) - delayRad);
      });
      const found = fields(drives, directions, frequencyHz);
      const peak = maxOf(found);
      return found.map((field) => field / peak);
    },
    s21: (frequencyHz = planHz) => model.s21(frequencyHz),
    readings: () => model.readings,
  };
}
