import { formatFrequency } from '../format';
import { range } from '../math/range';
import type { Plan } from '../plan/schema';
import { LabError } from '../problem';

/** An analyzer rounds its frequencies, so steps count as even within this share of one. */
const UNEVEN_SHARE = 0.01;

/** Reading a frequency further than this share from the one wanted is warned of. */
const NOTABLE_DETUNING = 0.001;

export function nearestIndex(frequenciesHz: ArrayLike<number>, wantedHz: number): number {
  let best = 0;
  for (let k = 1; k < frequenciesHz.length; k++) {
    if (Math.abs(frequenciesHz[k] - wantedHz) < Math.abs(frequenciesHz[best] - wantedHz)) best = k;
  }
  return best;
}

export const spanHz = (frequenciesHz: Float64Array): number =>
  frequenciesHz[frequenciesHz.length - 1] - frequenciesHz[0];

export const meanStepHz = (frequenciesHz: Float64Array): number => spanHz(frequenciesHz) / (frequenciesHz.length - 1);

export function hasEvenSteps(frequenciesHz: Float64Array): boolean {
  const stepHz = meanStepHz(frequenciesHz);
  const isOnGrid = (frequencyHz: number, k: number): boolean =>
    Math.abs(frequencyHz - frequenciesHz[0] - k * stepHz) <= UNEVEN_SHARE * stepHz;
  return stepHz > 0 && frequenciesHz.every(isOnGrid);
}

export const sameFrequencies = (a: ArrayLike<number>, b: ArrayLike<number>): boolean =>
  a.length === b.length && Array.from(a).every((frequencyHz, k) => Math.abs(frequencyHz - b[k]) <= 1e-8 * frequencyHz);

/** The same array at another frequency: its positions and its steering phases stay as they were designed. */
export function planAt(plan: Plan, frequencyHz: number): Plan {
  if (frequencyHz === plan.frequencyHz) return plan;
  return { ...plan, frequencyHz, designFrequencyHz: plan.designFrequencyHz ?? plan.frequencyHz };
}

/** "5 GHz to 6.5 GHz in 151 points" */
export function describeFrequencies(frequenciesHz: ArrayLike<number>): string {
  const { length } = frequenciesHz;
  const [from, to] = [frequenciesHz[0], frequenciesHz[length - 1]].map(formatFrequency);
  return length > 1 ? `${from} to ${to} in ${length} points` : from;
}

/** At most that many of `count` indexes, evenly spread and with both ends. */
export function thinned(count: number, most: number): number[] {
  const kept = Math.min(count, most);
  return range(kept).map((i) => Math.round((i * (count - 1)) / Math.max(1, kept - 1)));
}

export function describeDetuning(wantedHz: number, readHz: number): string | undefined {
  if (Math.abs(readHz / wantedHz - 1) <= NOTABLE_DETUNING) return undefined;
  return `The frequency nearest to ${formatFrequency(wantedHz)} that was read is ${formatFrequency(readHz)}.`;
}

export function assertBandCovers({ band, frequencyHz }: Plan): void {
  if (!band || (band.fromHz <= frequencyHz && frequencyHz <= band.toHz)) return;
  const [from, to, own] = [band.fromHz, band.toHz, frequencyHz].map(formatFrequency);
  throw new LabError(
    `The band, ${from} to ${to}, misses the plan’s frequency of ${own}.`,
    'Change the band or the frequency.',
  );
}
