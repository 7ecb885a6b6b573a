import type { ArrayElement } from '../../../shared/array/elements';
import { fieldToDb } from '../../../shared/math/units';
import type { GainPhase } from '../../../shared/plan/schema';
import { builtInErrors, isReferenceGeometry, REFERENCE_FEEDS } from '../physics/array';
import { checkCounts } from '../physics/checks';
import { bandStream, within } from '../physics/streams';
import type { BandOptions } from './options';

/** Gain and phase at the plan's frequency, and the delay that turns the phase away from there. */
export interface ElementError extends GainPhase {
  readonly delayPs: number;
}

export type UsualErrors = (elements: readonly ArrayElement[], frequencyHz: number, seed: number) => ElementError[];

const LONG_ELEMENT = 3;
/** About 8.3 mm of PTFE cable. */
const LONG_BY_PS = 40;

/** How far a delay turns a phase; negative, since it lags. */
export const delayPhaseDeg = (delayPs: number, frequencyHz: number): number => -360e-12 * frequencyHz * delayPs;

/** The errors that the generators' chamber has, with each feed's phase put down to its length. */
export const unevenFeeds: UsualErrors = (elements, frequencyHz, seed) => {
  const errors = builtInErrors(elements, frequencyHz, seed);
  const feeds = isReferenceGeometry(elements, frequencyHz) ? REFERENCE_FEEDS : errors;
  return errors.map((error, n) => ({ ...error, delayPs: feeds[n].phaseDeg / delayPhaseDeg(1, frequencyHz) }));
};

/** A well-made array with one feed that is too long. The reference array has one already. */
export const oneLongFeed: UsualErrors = (elements, frequencyHz, seed) => {
  if (isReferenceGeometry(elements, frequencyHz)) return unevenFeeds(elements, frequencyHz, seed);
  const random = bandStream(seed, 'delays');
  return elements.map((_, n) => {
    const delayPs = within(random, 1) + (n + 1 === Math.min(LONG_ELEMENT, elements.length) ? LONG_BY_PS : 0);
    return { gainDb: within(random, 0.2), phaseDeg: within(random, 1) + delayPhaseDeg(delayPs, frequencyHz), delayPs };
  });
};

/** As far out as one real Phaser's channels, which the receivers' own difference is part of. */
export const phaserChannels: UsualErrors = (elements, _, seed) => {
  const random = bandStream(seed, 'delays');
  /** Uniform, but that one channel is at each end. */
  const spread = (low: number, high: number): number[] => {
    const draws = elements.map(() => random.uniform());
    const [least, most] = [Math.min(...draws), Math.max(...draws)];
    return draws.map((draw) => low + ((high - low) * (draw - least)) / (most - least));
  };
  const [gains, phasesDeg] = [spread(0.6, 1), spread(-115, 53)];
  return gains.map((gain, n) => ({ gainDb: fieldToDb(gain), phaseDeg: phasesDeg[n], delayPs: 0 }));
};

/** The errors that the options give, if they give any. */
export function givenErrors(options: BandOptions, elements: readonly ArrayElement[]): ElementError[] | undefined {
  const { elementErrors, elementDelaysPs, plan } = options;
  checkCounts({ elementErrors, elementDelaysPs }, elements.length);
  if (!elementErrors && !elementDelaysPs) return undefined;
  return elements.map((_, n) => {
    const [{ gainDb, phaseDeg }, delayPs] = [
      elementErrors?.[n] ?? { gainDb: 0, phaseDeg: 0 },
      elementDelaysPs?.[n] ?? 0,
    ];
    return { gainDb, phaseDeg: phaseDeg + delayPhaseDeg(delayPs, plan.frequencyHz), delayPs };
  });
}
