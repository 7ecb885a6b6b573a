import { setImmediate } from 'node:timers/promises';
import { Matrix } from 'ml-matrix';
import { type Random, seededRandom } from '../../../shared/math/random';
import { mean, range, rms, sum } from '../../../shared/math/statistics';
import { degToRad, fieldToDb } from '../../../shared/math/units';
import { channelCount, type Estimate, type Probe } from './estimate';
import { errorScales, type Refined, refine } from './refine';

const RATE_PRIOR_RAD = degToRad(0.15);
/** Wide enough to say nothing; it only pins down the common phase, which no reading can see. */
const PHASE_PRIOR_RAD = 3;
const LEAST_NOISE = 5e-4;
const DESCENT = { steps: 120, rate: 0.7, rounds: 4 };
/** Above this misfit, a fit may be a false minimum and is tried again from other starts. */
export const GOOD_MISFIT = 0.03;

export interface Fit {
  readonly estimate: Estimate;
  /** The RMS error of a probe as a share of its size: 0.0035 is 0.03 dB. */
  readonly misfit: number;
  readonly noiseDb: number;
}

interface Guess {
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly loss: number;
}

/** Gradient descent on Σ(|A·w| − y)² from a random start. Power readings have false minima, so it needs several. */
function descend(probes: readonly Probe[], random: Random): Guess {
  const count = probes[0].phasesRad.length;
  const part = (of: (angleRad: number) => number): Float64Array[] =>
    probes.map(({ phasesRad }) => Float64Array.from(phasesRad, (phaseRad) => (phaseRad === null ? 0 : of(phaseRad))));
  const [cos, sin] = [part(Math.cos), part(Math.sin)];
  const size = rms(probes.map(({ field }) => field)) / Math.sqrt(2 * count);
  const [re, im] = range(2).map(() => Float64Array.from(range(count), () => size * random.normal()));
  let loss = 0;
  for (let step = 0; step < DESCENT.steps; step++) {
    const [slopeRe, slopeIm] = [new Float64Array(count), new Float64Array(count)];
    loss = 0;
    probes.forEach(({ field }, i) => {
      const [c, s] = [cos[i], sin[i]];
      let [x, y] = [0, 0];
      for (let n = 0; n < count; n++) {
        x += re[n] * c[n] - im[n] * s[n];
        y += re[n] * s[n] + im[n] * c[n];
      }
      const predicted = Math.sqrt(x * x + y * y) + Number.MIN_VALUE;
      loss += (predicted - field) ** 2;
      const [excessX, excessY] = [x - (field * x) / predicted, y - (field * y) / predicted];
      for (let n = 0; n < count; n++) {
        slopeRe[n] += excessX * c[n] + excessY * s[n];
        slopeIm[n] += excessY * c[n] - excessX * s[n];
      }
    });
    for (let n = 0; n < count; n++) {
      re[n] -= (DESCENT.rate * slopeRe[n]) / probes.length;
      im[n] -= (DESCENT.rate * slopeIm[n]) / probes.length;
    }
  }
  return { re, im, loss };
}

function priorAround({ re, im }: Guess, probes: readonly Probe[]): Estimate {
  const channels = range(re.length);
  const typical = rms(probes.map(({ field }) => field));
  return {
    clock: mean(probes.map(({ clock }) => clock)),
    values: [
      ...channels.map((n) => Math.hypot(re[n], im[n])),
      ...channels.map((n) => Math.atan2(im[n], re[n])),
      ...channels.map(() => 0),
    ],
    covariance: Matrix.diag(
      [typical, PHASE_PRIOR_RAD, RATE_PRIOR_RAD].flatMap((sigma) => channels.map(() => sigma ** 2)),
    ),
  };
}

function misfitOf({ estimate, residuals }: Refined): number {
  const unknowns = 3 * channelCount(estimate) - 2;
  const freedom = Math.max(1, residuals.length - unknowns);
  return Math.max(LEAST_NOISE, Math.sqrt(sum(residuals.map((residual) => residual ** 2)) / freedom));
}

/** A negative amplitude is a positive one half a turn on. */
function withPositiveAmplitudes(estimate: Estimate): number[] {
  const count = channelCount(estimate);
  return estimate.values.map((value, k) => {
    if (k < count) return Math.abs(value);
    return k < 2 * count && estimate.values[k - count] < 0 ? value + Math.PI : value;
  });
}

async function fitFrom(guess: Guess, probes: readonly Probe[]): Promise<Fit> {
  const prior = priorAround(guess, probes);
  const rough = await refine(prior, probes, GOOD_MISFIT / 2);
  const start = withPositiveAmplitudes(rough.estimate);
  const rates = 2 * channelCount(prior);
  const recentred = { ...prior, values: start.map((value, k) => (k < rates ? value : 0)) };
  const fine = await refine(recentred, probes, misfitOf(rough), start);
  const misfit = misfitOf(fine);
  const scales = errorScales(probes);
  const readingShare = rms(probes.map(({ field }, i) => field / scales[i]));
  return { estimate: fine.estimate, misfit, noiseDb: fieldToDb(1 + misfit / readingShare) };
}

/** Every channel's complex response and drift rate, from power readings alone. */
export async function fitResponses(probes: readonly Probe[]): Promise<Fit> {
  const random = seededRandom(probes.length);
  const startsPerRound = probes[0].phasesRad.length <= 16 ? 10 : 2;
  const round = async (): Promise<Fit> => {
    const guesses: Guess[] = [];
    while (guesses.length < startsPerRound) {
      await setImmediate();
      guesses.push(descend(probes, random));
    }
    return fitFrom(guesses.sort((a, b) => a.loss - b.loss)[0], probes);
  };
  let best = await round();
  for (let rounds = 1; rounds < DESCENT.rounds && best.misfit > GOOD_MISFIT / 2; rounds++) {
    const next = await round();
    const sameMinimum = Math.abs(next.misfit - best.misfit) < 0.02 * best.misfit;
    if (next.misfit < best.misfit) best = next;
    if (sameMinimum && best.misfit <= GOOD_MISFIT) break;
  }
  return best;
}
