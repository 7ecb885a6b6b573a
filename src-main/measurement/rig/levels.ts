import { arrayElements } from '../../../shared/array/elements';
import { fieldToDb } from '../../../shared/math/units';
import { correctionOf } from '../../../shared/plan/corrections';
import type { Plan } from '../../../shared/plan/schema';
import type { Bench, Weight } from '../../instruments/bench-types';
import { RunError } from '../context';

/** Each element at 0°, with a gain of 20·log10(Iₙ/Imax) + its correction and offset. */
export const driveWeights = (plan: Plan, offsetsDb: readonly number[] = []): Weight[] =>
  arrayElements(plan).map(({ amplitude }, n) =>
    amplitude > 0
      ? { gainDb: fieldToDb(amplitude) + correctionOf(plan, n).gainDb + (offsetsDb[n] ?? 0), phaseDeg: 0 }
      : null,
  );

/** Throws, with no I/O, if any instrument cannot do what the plan asks. */
export function assertPlanAllowed(
  plan: Plan,
  { source, array, receiver }: Pick<Bench, 'source' | 'array' | 'receiver'>,
  offsetsDb?: readonly number[],
): void {
  receiver.assertAllowed([plan.frequencyHz]);
  arrayElements(plan).forEach(({ amplitude }, n) => {
    const { label, switchesRf, setsLevel } = array.elements[n];
    // Elements that are read one at a time get their amplitudes by calculation.
    if (array.selectedBy) return;
    if (amplitude === 0 ? switchesRf : setsLevel || amplitude >= 0.999) return;
    if (amplitude === 0 && setsLevel) {
      throw new RunError(
        `Element ${n + 1} has an amplitude of 0, but ${label} cannot be switched off.`,
        'Give it a small amplitude, or leave it out of the array.',
      );
    }
    throw new RunError(
      `Element ${n + 1} is to be driven more weakly than the others, but ${label} has no level control.`,
      'Use equal amplitudes and a uniform taper on this bench.',
    );
  });
  const state = array.nearest(driveWeights(plan, offsetsDb));
  source.assertAllowed([plan.frequencyHz], state);
  array.assertAllowed(state);
}
