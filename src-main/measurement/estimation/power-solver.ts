import { argumentRad, type Complex, magnitude } from '../../../shared/math/complex';
import { seededRandom } from '../../../shared/math/random';
import { range } from '../../../shared/math/range';
import { leastBy, maxOf, mean, robustSigma, sum } from '../../../shared/math/statistics';
import { degToRad, fieldToDb } from '../../../shared/math/units';
import { solveComplex } from './complex-solver';
import {
  dot,
  type Estimate,
  errorScale,
  type Noise,
  paceOf,
  predict,
  type Sample,
  typicalFieldOf,
  type Uncertain,
} from './estimate';
import { sigmasOf } from './learn-drift';
import { PhaseRetrieval } from './phase-retrieval';
import { type Refined, refine } from './refine';

/** As a residual: a bench that is better than `good` needs no second look, and one beyond `worst` is at fault. */
export const RESIDUAL = { least: 5e-4, good: 0.03, worst: 0.25 };
/** Only keeps a fit of a few samples from explaining its noise by drift. */
const RATE_RAD_PER_READING = degToRad(0.3);
/** Up to this many channels, a spectral start is unreliable and a descent costs little. */
const FEW_CHANNELS = 16;
const MAX_ROUNDS = 4;
const FIXED_SHARES = [0.03, 0.1, 0.3, 0.6, 0.9];
const USUAL_FIXED_SHARE = 0.3;
const OUTLIERS = { leastFreedom: 10, mostShare: 0.3, suspectSigmas: 3, sigmas: 4.5, reweightings: 4 };
const COMPRESSION_SIGMAS = 4;

export interface Fit {
  /** Amid the samples. */
  readonly estimate: Uncertain;
  readonly noise: Noise;
  /** The share of the residual that is scatter. The rest is the higher readings falling short, as under compression. */
  readonly scatterShare: number;
  /** Those that were used, in order of time. */
  readonly samples: readonly Sample[];
  /** Those that were left out as interference. */
  readonly outliers: readonly Sample[];
}

/** One standard deviation of a typical reading. */
export const noiseDbOf = ({ residual }: Noise): number => fieldToDb(1 + residual);

interface Solution extends Refined {
  readonly samples: readonly Sample[];
  readonly noise: Noise;
}

/** A common phase and a common rate cannot be seen. */
const freedomOf = (samples: readonly Sample[]): number =>
  Math.max(1, samples.length - (3 * samples[0].phasesRad.length - 2));

const scaledErrors = ({ errors, samples, noise }: Solution): number[] =>
  errors.map((error, i) => error / errorScale(noise, samples[i].field));

function solveFrom(
  start: Estimate,
  samples: readonly Sample[],
  noise: Noise,
  steps: number,
  factors?: number[],
): Solution {
  const sigmas = samples.map(({ field }, i) => noise.residual * errorScale(noise, field) * (factors?.[i] ?? 1));
  const refined = refine(start, { samples, sigmas, rateRadPerS: RATE_RAD_PER_READING / paceOf(samples) }, steps);
  const squares = sum(scaledErrors({ ...refined, samples, noise }).map((error) => error ** 2));
  const residual = Math.max(RESIDUAL.least, Math.sqrt(squares / freedomOf(samples)));
  return { ...refined, samples, noise: { ...noise, residual } };
}

function firstSolution(samples: readonly Sample[]): Solution {
  const from = (responses: readonly Complex[]): Solution => {
    const start = {
      timeS: mean(samples.map(({ timeS }) => timeS)),
      amplitudes: responses.map(magnitude),
      phasesRad: responses.map(argumentRad),
      ratesRadPerS: responses.map(() => 0),
    };
    const noise = { residual: RESIDUAL.good / 3, fixedShare: USUAL_FIXED_SHARE, typicalField: typicalFieldOf(samples) };
    return solveFrom(start, samples, noise, 25);
  };
  if (samples.every(({ receivedRad }) => receivedRad !== undefined)) return from(solveComplex(samples));
  const [retrieval, random] = [new PhaseRetrieval(samples), seededRandom(samples.length)];
  const few = samples[0].phasesRad.length <= FEW_CHANNELS;
  const round = (): Solution => {
    const starts = [retrieval.spectralStart(random), ...range(few ? 9 : 0).map(() => retrieval.randomStart(random))];
    const guesses = starts.map((start) => retrieval.descend(start));
    return from(leastBy(guesses, ({ loss }) => loss).responses);
  };
  let best = round();
  for (
    let rounds = 1;
    rounds < MAX_ROUNDS && best.noise.residual > (few ? RESIDUAL.good : RESIDUAL.worst) / 2;
    rounds++
  ) {
    const next = round();
    const sameMinimum = Math.abs(next.noise.residual / best.noise.residual - 1) < 0.02;
    best = leastBy([best, next], ({ noise }) => noise.residual);
    if (sameMinimum && best.noise.residual < RESIDUAL.worst / 2) break;
  }
  return best;
}

/** The most likely share, for Laplace errors so that a burst counts for little. Few samples keep it near the usual. */
function likeliestNoise(solution: Solution): Noise {
  const { samples, noise } = solution;
  const costOf = (tried: Noise): number =>
    freedomOf(samples) *
      (mean(samples.map(({ field }) => Math.log(errorScale(tried, field)))) +
        Math.log(mean(scaledErrors({ ...solution, noise: tried }).map(Math.abs)))) +
    Math.log(tried.fixedShare / USUAL_FIXED_SHARE) ** 2 / 8;
  return leastBy(
    FIXED_SHARES.map((fixedShare) => ({ ...noise, fixedShare })),
    costOf,
  );
}

/** Errors in units of a standard deviation that outliers do not swell. */
function robustDeviations(solution: Solution): number[] {
  const sizes = scaledErrors(solution).map(Math.abs);
  const shrinkage = Math.sqrt(freedomOf(solution.samples) / sizes.length);
  const sigma = Math.max(RESIDUAL.least, robustSigma(sizes) / shrinkage);
  return sizes.map((size) => size / sigma);
}

/** A run of outliers at the start is a phase that jumped after them, unless it is short and only ever too high. */
function startsWithJump(isOut: readonly boolean[], errors: readonly number[]): boolean {
  let [count, anyLow] = [0, false];
  return isOut.some((out, i) => {
    count += Number(out);
    anyLow ||= out && errors[i] < 0;
    return count >= (anyLow ? 3 : 5) && count >= 0.75 * (i + 1);
  });
}

/** Cauchy reweighting finds suspects. One is left out only if a plain fit of the others is far from it. */
function withoutOutliers(all: Solution): Solution {
  const { samples } = all;
  const plainToSee = freedomOf(samples) > 10 * OUTLIERS.leastFreedom;
  if (freedomOf(samples) < OUTLIERS.leastFreedom) return all;
  if (plainToSee && maxOf(robustDeviations(all)) < OUTLIERS.sigmas) return all;
  let robust = all;
  for (let round = 0; round < (plainToSee ? 1 : OUTLIERS.reweightings); round++) {
    const factors = robustDeviations(robust).map((deviation) => Math.hypot(1, deviation / 1.5));
    robust = solveFrom(robust.estimate, samples, all.noise, 1, factors);
  }
  const deviations = robustDeviations(robust);
  const clear = samples.filter((_, i) => deviations[i] < OUTLIERS.suspectSigmas);
  if (clear.length === samples.length || clear.length < (1 - OUTLIERS.mostShare) * samples.length) return all;
  const rest = solveFrom(robust.estimate, clear, all.noise, 2);
  const noise = { ...likeliestNoise(rest), residual: rest.noise.residual };
  const freedom = freedomOf(clear);
  const limit = (OUTLIERS.sigmas + 20 / freedom) * noise.residual * Math.sqrt(clear.length / freedom);
  const errors = samples.map((sample) => sample.field - predict(rest.estimate, sample).field);
  const isOut = errors.map((error, i) => Math.abs(error) > limit * errorScale(noise, samples[i].field - error));
  if (!isOut.includes(true) || startsWithJump(isOut, errors)) return all;
  return solveFrom(
    rest.estimate,
    samples.filter((_, i) => !isOut[i]),
    noise,
    2,
  );
}

/** With many channels, scattered readings lie too far below the peak to show compression. */
function scatterShareOf(solution: Solution): number {
  const { samples, noise, estimate } = solution;
  const freedom = freedomOf(samples) - 1;
  if (estimate.amplitudes.length > FEW_CHANNELS || freedom < 4) return 1;
  const expanded = samples.map((sample) => ({
    ...sample,
    field: sample.field * (1 + 0.01 * (sample.field / noise.typicalField) ** 2),
  }));
  const errors = scaledErrors(solution);
  const changes = scaledErrors(solveFrom(estimate, expanded, noise, 2)).map((error, i) => errors[i] - error);
  const correlation = dot(errors, changes) / Math.sqrt(dot(errors, errors) * dot(changes, changes));
  const share = Math.sqrt(1 - correlation ** 2);
  return (correlation / share) * Math.sqrt(freedom) > COMPRESSION_SIGMAS ? share : 1;
}

/** Every channel's complex response and drift rate, and the noise. Power readings alone are enough. */
export function fitResponses(given: readonly Sample[]): Fit {
  const inOrder = [...given].sort((a, b) => a.timeS - b.timeS);
  const first = firstSolution(inOrder);
  const kept = withoutOutliers({ ...first, noise: likeliestNoise(first) });
  const solution = solveFrom(kept.estimate, kept.samples, likeliestNoise(kept), 1);
  const { estimate, noise, samples } = solution;
  const used = new Set(samples);
  const sigmas = sigmasOf({ estimate, noise, samples }, RATE_RAD_PER_READING / paceOf(samples));
  return {
    estimate: { ...estimate, sigmas },
    noise,
    scatterShare: scatterShareOf(solution),
    samples,
    outliers: inOrder.filter((sample) => !used.has(sample)),
  };
}
