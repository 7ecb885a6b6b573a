// Complex unknowns from readings with no phase: field = |Σ coefficient × unknown|.
import { setImmediate } from 'node:timers/promises';
import { type Complex, fromPolar } from '../../../shared/math/complex';
import { seededRandom } from '../../../shared/math/random';
import { range } from '../../../shared/math/range';
import { median, rms } from '../../../shared/math/statistics';
import { dot } from '../estimation/estimate';

const MOST_STEPS = 60;
const INNER_STEPS = 40;
/** The fit ends once a step lowers its cost by less than this share. */
const SETTLED = 1e-4;
/** A reading further out than this many median residuals counts for ever less, since it may be interference. */
const OUTLIER_MEDIANS = 5;
/** A receiver errs by a share of its reading, down to this share of the typical one. */
const LEAST_SCALE = 0.5;
const STARTS = { most: 12, agree: 0.02 };

export interface PowerRow {
  readonly field: number;
  /** Which unknowns it holds, and their coefficients. Without those, each is 1. */
  readonly unknowns: readonly number[];
  readonly coefficients?: readonly Complex[];
}

export interface PowerFit {
  /** Known only up to a common phase. */
  readonly values: Complex[];
  /** One standard deviation of a typical reading's field. */
  readonly sigma: number;
}

/** Real and imaginary parts in turn. */
type Parts = Float64Array;

function sumOf({ unknowns, coefficients }: PowerRow, x: Parts): Complex {
  let [re, im] = [0, 0];
  for (let t = 0; t < unknowns.length; t++) {
    const at = 2 * unknowns[t];
    const [a, b] = coefficients ? [coefficients[t].re, coefficients[t].im] : [1, 0];
    re += a * x[at] - b * x[at + 1];
    im += a * x[at + 1] + b * x[at];
  }
  return { re, im };
}

/** The slopes of each row's weighted field, two for each of its unknowns. */
function slopesOf(row: PowerRow, sum: Complex, weight: number): Parts {
  const scale = weight / (Math.hypot(sum.re, sum.im) || 1);
  const slopes = new Float64Array(2 * row.unknowns.length);
  for (let t = 0; t < row.unknowns.length; t++) {
    const { re, im } = row.coefficients?.[t] ?? { re: 1, im: 0 };
    slopes[2 * t] = scale * (sum.re * re + sum.im * im);
    slopes[2 * t + 1] = scale * (sum.im * re - sum.re * im);
  }
  return slopes;
}

/** The least-squares step, by conjugate gradients on the normal equations, which are never formed. */
function gaussNewtonStep(
  rows: readonly PowerRow[],
  slopes: readonly Parts[],
  misses: readonly number[],
  size: number,
): Parts {
  const gather = (factorOf: (k: number, slope: number) => number): Parts => {
    const total = new Float64Array(size);
    for (let k = 0; k < rows.length; k++) {
      const [{ unknowns }, own] = [rows[k], slopes[k]];
      for (let t = 0; t < own.length; t++) total[2 * unknowns[t >> 1] + (t & 1)] += own[t] * factorOf(k, own[t]);
    }
    return total;
  };
  const changesBy = (direction: Parts): number[] =>
    rows.map(({ unknowns }, k) => {
      let change = 0;
      for (let t = 0; t < slopes[k].length; t++) change += slopes[k][t] * direction[2 * unknowns[t >> 1] + (t & 1)];
      return change;
    });
  const diagonal = gather((_, slope) => slope);
  const eased = (residual: Parts): Parts => residual.map((part, i) => part / (diagonal[i] + diagonal[i ^ 1] || 1));
  const step = new Float64Array(size);
  const residual = gather((k) => misses[k]);
  let direction = eased(residual);
  let left = dot(residual, direction);
  const enough = left * 1e-6;
  for (let inner = 0; inner < INNER_STEPS && left > enough; inner++) {
    const changes = changesBy(direction);
    const length = left / dot(changes, changes);
    const turned = gather((k) => changes[k]);
    for (let i = 0; i < size; i++) {
      step[i] += length * direction[i];
      residual[i] -= length * turned[i];
    }
    const next = eased(residual);
    const [before, earlier] = [left, direction];
    left = dot(residual, next);
    direction = next.map((part, i) => part + (left / before) * earlier[i]);
  }
  return step;
}

/** The nearest fit to `start`. It gives way between steps, since this thread also serves RF off. */
export async function fitPowers(rows: readonly PowerRow[], start: readonly Complex[]): Promise<PowerFit> {
  const typical = rms(rows.map(({ field }) => field));
  const trusts = rows.map(({ field }) => typical / Math.hypot(field, LEAST_SCALE * typical));
  const missesAt = (x: Parts): number[] =>
    rows.map((row, k) => {
      const { re, im } = sumOf(row, x);
      return trusts[k] * (row.field - Math.hypot(re, im));
    });
  let x: Parts = Float64Array.from(start.flatMap(({ re, im }) => [re, im]));
  let misses = missesAt(x);
  const reachOf = (): number => OUTLIER_MEDIANS * median(misses.map(Math.abs)) + typical * 1e-9;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    await setImmediate();
    const [from, reach] = [x, reachOf()];
    const shares = misses.map((miss) => Math.min(1, reach / Math.abs(miss)));
    const costOf = (all: readonly number[]): number => rms(all.map((miss, k) => shares[k] * miss));
    const slopes = rows.map((row, k) => slopesOf(row, sumOf(row, from), shares[k] * trusts[k]));
    const weighted = misses.map((miss, k) => shares[k] * miss);
    const [step, before] = [gaussNewtonStep(rows, slopes, weighted, x.length), costOf(misses)];
    for (let length = 1; length > 0.01 && x === from; length /= 2) {
      const tried = from.map((part, i) => part + length * step[i]);
      const triedMisses = missesAt(tried);
      if (costOf(triedMisses) < before) [x, misses] = [tried, triedMisses];
    }
    if (costOf(misses) >= before * (1 - SETTLED)) break;
  }
  const reach = reachOf();
  const freedom = Math.max(1, rows.length - x.length + 1) / rows.length;
  return {
    values: start.map((_, i) => ({ re: x[2 * i], im: x[2 * i + 1] })),
    sigma: rms(misses.map((miss) => Math.min(reach, Math.abs(miss)))) / Math.sqrt(freedom),
  };
}

/** The best fit from several starts, until two of them have come to the same. A fit can end in a false minimum. */
export async function fitFromStarts(
  rows: readonly PowerRow[],
  startOf: (attempt: number) => Promise<readonly Complex[]> | readonly Complex[],
  signal: AbortSignal,
): Promise<PowerFit> {
  const fits: PowerFit[] = [];
  const exact = 1e-7 * rms(rows.map(({ field }) => field));
  const agree = (): boolean => fits.length > 2 && fits[1].sigma <= fits[0].sigma * (1 + STARTS.agree) + exact;
  while (fits.length < STARTS.most && !agree()) {
    signal.throwIfAborted();
    fits.push(await fitPowers(rows, await startOf(fits.length)));
    fits.sort((a, b) => a.sigma - b.sigma);
  }
  return fits[0];
}

/** Equal shares of the typical field, at random phases. */
export function randomStart(rows: readonly PowerRow[], count: number, seed: number): Complex[] {
  const random = seededRandom(seed);
  const size = rms(rows.map(({ field }) => field)) / Math.sqrt(count);
  return range(count).map(() => fromPolar(size, 2 * Math.PI * random.uniform()));
}
