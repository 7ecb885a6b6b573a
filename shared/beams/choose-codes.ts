import { type Complex, fromPolar, magnitude, multiply } from '../math/complex';
import { range } from '../math/range';
import { degToRad } from '../math/units';
import type { ChannelSetting } from './states';

/** Common phases are tried this far apart. */
const STEPS = 720;
/** With each phase state, so many gain codes are tried: those that come nearest to the wanted amplitude. */
const GAINS_TRIED = 3;

/** What a channel's states give at one frequency, and the amplitude that is wanted of it. */
export interface Channel {
  readonly phases: readonly Complex[];
  /** Each multiplies a phase state's weight. */
  readonly gains?: readonly Complex[];
  readonly amplitude: number;
}

export interface Choice {
  readonly setting: ChannelSetting;
  readonly weight: Complex;
  /** With the common phase in it. */
  readonly wanted: Complex;
}

type Candidate = Omit<Choice, 'wanted'>;

export const weightOf = (
  { phases, gains }: Omit<Channel, 'amplitude'>,
  { phase, gain = 0 }: ChannelSetting,
): Complex => (gains ? multiply(phases[phase], gains[gain]) : phases[phase]);

function candidatesOf(channel: Channel): Candidate[] {
  const sizes = channel.gains?.map(magnitude);
  return channel.phases.flatMap((weight, phase): Candidate[] => {
    if (!sizes) return [{ setting: { phase }, weight }];
    const misses = sizes.map((size) => Math.abs(size * magnitude(weight) - channel.amplitude));
    const nearestFirst = range(sizes.length).sort((a, b) => misses[a] - misses[b]);
    return nearestFirst
      .slice(0, GAINS_TRIED)
      .map((gain) => ({ setting: { phase, gain }, weight: weightOf(channel, { phase, gain }) }));
  });
}

const squaredError = ({ re, im }: Complex, wanted: Complex): number => (re - wanted.re) ** 2 + (im - wanted.im) ** 2;

function nearest(candidates: readonly Candidate[], wanted: Complex): Candidate {
  let [best, least] = [candidates[0], Infinity];
  for (const candidate of candidates) {
    const error = squaredError(candidate.weight, wanted);
    if (error < least) [best, least] = [candidate, error];
  }
  return best;
}

/** The nearest weight to each step round the circle: its squared error, and the part of the error that is of phase. */
interface Errors {
  readonly squared: Float64Array;
  readonly across: Float64Array;
}

function errorsRoundCircle(candidates: readonly Candidate[], amplitude: number): Errors {
  const errors = { squared: new Float64Array(STEPS), across: new Float64Array(STEPS) };
  for (let step = 0; step < STEPS; step++) {
    const direction = fromPolar(1, (2 * Math.PI * step) / STEPS);
    const wanted = { re: amplitude * direction.re, im: amplitude * direction.im };
    const { weight } = nearest(candidates, wanted);
    errors.squared[step] = squaredError(weight, wanted);
    errors.across[step] = weight.im * direction.re - weight.re * direction.im;
  }
  return errors;
}

/**
 * Chooses each channel's state by its own weight error alone. Choosing by the predicted sum would force any array onto
 * theory. Lists are by element, and null where one is not driven.
 */
export class CodeChooser {
  private readonly candidates: (Candidate[] | null)[];
  private errors?: (Errors | null)[];

  constructor(readonly channels: readonly (Channel | null)[]) {
    this.candidates = channels.map((channel) => channel && candidatesOf(channel));
  }

  choose(phasesDeg: readonly number[], commonDeg = 0): (Choice | null)[] {
    return this.channels.map((channel, n) => {
      const candidates = this.candidates[n];
      if (!channel || !candidates) return null;
      const wanted = fromPolar(channel.amplitude, degToRad(phasesDeg[n] + commonDeg));
      return { ...nearest(candidates, wanted), wanted };
    });
  }

  /**
   * No receiver sees a phase that all elements share, so this is the one that leaves the least sum of squared weight
   * errors. With `levers`, the square of Σ leverₙ·(phase part of errorₙ) counts too.
   */
  bestCommonDeg(phasesDeg: readonly number[], levers?: readonly number[]): number {
    this.errors ??= this.candidates.map((list, n) => list && errorsRoundCircle(list, this.channels[n]?.amplitude ?? 0));
    const [squares, moments] = [new Float64Array(STEPS), new Float64Array(STEPS)];
    for (const [n, errors] of this.errors.entries()) {
      if (!errors) continue;
      const first = (Math.round((phasesDeg[n] * STEPS) / 360) % STEPS) + STEPS;
      const lever = levers?.[n] ?? 0;
      for (let step = 0; step < STEPS; step++) {
        squares[step] += errors.squared[(first + step) % STEPS];
        moments[step] += lever * errors.across[(first + step) % STEPS];
      }
    }
    const costs = squares.map((square, step) => square + moments[step] ** 2);
    const least = Math.min(...costs);
    // Even steps give the same cost again and again, and rounding must not decide between them.
    return (360 * costs.findIndex((cost) => cost <= least * (1 + 1e-4) + 1e-12)) / STEPS;
  }
}
