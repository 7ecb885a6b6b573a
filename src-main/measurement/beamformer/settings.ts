import type { BeamformerChannel, ChannelSetting } from '../../../shared/beams/states';
import { add, type Complex, complexSum, magnitude, subtract } from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { leastBy } from '../../../shared/math/statistics';

const PASSES = 3;

export const nearestState = (weights: readonly Complex[], wanted: Complex): number =>
  leastBy(range(weights.length), (state) => magnitude(subtract(weights[state], wanted)));

/** One of each channel's weights, such that all but channel `except` add up to about `wanted`. */
export function statesSummingTo(weights: readonly (readonly Complex[])[], except: number, wanted: Complex): number[] {
  const states = weights.map(() => 0);
  const others = range(weights.length).filter((i) => i !== except);
  let miss = subtract(wanted, complexSum(others.map((i) => weights[i][0])));
  for (let pass = 0; pass < PASSES; pass++) {
    for (const i of others) {
      const own = add(miss, weights[i][states[i]]);
      states[i] = nearestState(weights[i], own);
      miss = subtract(own, weights[i][states[i]]);
    }
  }
  return states;
}

/** What is read to measure a channel: every phase state, every lower gain in the first of them, and off if it can be. */
export const stepsOf = ({ phase, gain }: BeamformerChannel, switchesRf: boolean): (ChannelSetting | null)[] => [
  ...phase.values.map((_, state) => ({ phase: state })),
  ...(gain?.values.map((_, code) => ({ phase: 0, gain: code })).slice(1) ?? []),
  ...(switchesRf ? [null] : []),
];

/** What each step of each channel adds to a reading, at one frequency. Only their sum fixes the constant in each. */
export interface Steps {
  /** By channel, in the order of `stepsOf`. A reading is `rest` plus one of each. */
  readonly values: readonly (readonly Complex[])[];
  readonly rest: Complex;
}

export interface Stepped {
  /** At one of the rig's frequencies. */
  stepsAt(k: number): Steps;
  /** The rms of each step's complex error at the plan's frequency, in √mW. */
  readonly sigma: number;
}
