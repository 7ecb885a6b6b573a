import { type Direction, pathPhaseRad } from '../../../shared/array/geometry';
import { type Complex, complexSum, fromPolar, magnitude, multiply } from '../../../shared/math/complex';
import { maxOf } from '../../../shared/math/statistics';
import { degToRad, wrap180 } from '../../../shared/math/units';
import type { GainPhase } from '../../../shared/plan/schema';
import { relativeToFirst } from './array';
import type { ChamberModel } from './model';

/** What a measurement must find out for itself. For tests only. */
export interface Truth {
  /** cₙ: each element's field at the horn, without the phase of its path. */
  readonly responses: readonly Complex[];
  /** The same, relative to element 1. */
  readonly errors: readonly GainPhase[];
  /** What aligns the generators at the connectors at this moment, relative to generator 1. */
  offsets(): { offsetsDeg: number[]; offsetsDb: number[] };
  /** |Σ cₙ·Iₙ·exp(j(ζₙ + δₙ))| of the array as built, as field ratios to the highest of them. */
  pattern(directions: readonly Direction[]): number[];
  rfOn(): boolean[];
  /** Sweeps taken so far. */
  readings(): number;
}

export function truthOf(model: ChamberModel): Truth {
  const { responses, outputs, elements, frequencyHz } = model;
  const [first] = outputs;
  const fieldTowards = (direction: Direction): number => {
    const drives = elements.map(({ amplitude, phaseDeg, positionM }) =>
      fromPolar(amplitude, degToRad(phaseDeg) + pathPhaseRad(positionM, frequencyHz, direction)),
    );
    return magnitude(complexSum(drives.map((drive, n) => multiply(responses[n], drive))));
  };
  return {
    responses,
    errors: relativeToFirst(responses),
    offsets: () => ({
      offsetsDeg: outputs.map((o) => wrap180(first.hiddenPhaseDeg(model.readings) - o.hiddenPhaseDeg(model.readings))),
      offsetsDb: outputs.map((output) => first.cableGainDb - output.cableGainDb),
    }),
    pattern(directions) {
      const fields = directions.map(fieldTowards);
      const peak = maxOf(fields);
      return fields.map((field) => field / peak);
    },
    rfOn: () => outputs.map((output) => output.settings.rfOn),
    readings: () => model.readings,
  };
}
