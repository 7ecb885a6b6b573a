import { type Random, seededRandom } from '../../../shared/math/random';

const PURPOSES = ['elements', 'combiner', 'noise', 'faults', 'output'] as const;

/** One stream for each purpose, so that a flaw or a further reading changes nothing else about a seed's chamber. */
export function randomStream(seed: number, purpose: (typeof PURPOSES)[number], index = 0): Random {
  const base = Math.floor(seededRandom(seed).uniform() * 2 ** 32);
  return seededRandom(base + index * PURPOSES.length + PURPOSES.indexOf(purpose));
}

const BAND_PURPOSES = ['delays', 'room', 'joints', 'switch', 'states', 'receiver'] as const;

/** The same for the parts that only a network analyzer's or a beamformer's bench has. */
export const bandStream = (seed: number, purpose: (typeof BAND_PURPOSES)[number], index = 0): Random =>
  randomStream(seed, 'elements', 1 + index * BAND_PURPOSES.length + BAND_PURPOSES.indexOf(purpose));

/** Uniform within ± `limit`. */
export const within = (random: Random, limit: number): number => (2 * random.uniform() - 1) * limit;
