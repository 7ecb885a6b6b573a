import { setImmediate } from 'node:timers/promises';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { rms, sum } from '../../../shared/math/statistics';
import { channelCount, type Estimate, type Probe, predictedField, predictedSum } from './estimate';

const MAX_ITERATIONS = 25;
/** Receiver noise is a share of the reading, but phase noise and the floor remain in a null: this share of the RMS. */
const NULL_NOISE_SHARE = 0.3;

/** What each probe's error is proportional to. */
export function errorScales(probes: readonly Probe[]): number[] {
  const typical = rms(probes.map(({ field }) => field));
  return probes.map(({ field }) => Math.hypot(field, NULL_NOISE_SHARE * typical));
}

const solve = (matrix: Matrix, right: Matrix): Matrix => new CholeskyDecomposition(matrix).solve(right);

function invert(matrix: Matrix): Matrix {
  const inverse = solve(matrix, Matrix.eye(matrix.rows));
  // The decomposition insists on exact symmetry.
  return inverse.add(inverse.transpose()).div(2);
}

/** d|Σ|/d(values) for one probe. */
function gradient(state: Pick<Estimate, 'clock' | 'values'>, probe: Probe): number[] {
  const count = channelCount(state);
  const { re, im, anglesRad } = predictedSum(state, probe);
  const sumRad = Math.atan2(im, re);
  const row = new Array<number>(3 * count).fill(0);
  anglesRad.forEach((angleRad, n) => {
    if (angleRad === null) return;
    row[n] = Math.cos(angleRad - sumRad);
    row[count + n] = -state.values[n] * Math.sin(angleRad - sumRad);
    row[2 * count + n] = row[count + n] * (probe.clock - state.clock);
  });
  return row;
}

export interface Refined {
  readonly estimate: Estimate;
  /** Each probe's error as a share of its error scale. */
  readonly residuals: number[];
}

/**
 * The most likely responses given a Gaussian prior and probes whose errors are `noise` times their error scale, by
 * Gauss–Newton from `start`. With last time's result as the prior, this is an iterated Kalman update.
 */
export async function refine(
  prior: Estimate,
  probes: readonly Probe[],
  noise: number,
  start: readonly number[] = prior.values,
): Promise<Refined> {
  const { clock } = prior;
  const scales = errorScales(probes);
  const priorInformation = invert(prior.covariance);
  const residualsOf = (values: readonly number[]): number[] =>
    probes.map((probe, i) => (probe.field - predictedField({ clock, values }, probe)) / scales[i]);
  const fromPrior = (values: readonly number[]): Matrix =>
    Matrix.columnVector(values.map((v, k) => prior.values[k] - v));
  const costOf = (values: readonly number[]): number =>
    sum(residualsOf(values).map((residual) => (residual / noise) ** 2)) +
    fromPrior(values).dot(priorInformation.mmul(fromPrior(values)));

  let [values, cost, information] = [start, costOf(start), priorInformation];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    // A large array takes a while, and the window must stay alive meanwhile.
    await setImmediate();
    const state = { clock, values };
    const slopes = new Matrix(probes.map((probe, i) => gradient(state, probe).map((d) => d / (noise * scales[i]))));
    information = slopes.gram().add(priorInformation);
    const pull = Matrix.rowVector(residualsOf(values)).div(noise).mmul(slopes).transpose();
    const step = solve(information, pull.add(priorInformation.mmul(fromPrior(values)))).getColumn(0);
    const before = cost;
    for (let size = 1; size > 0.01 && cost === before; size /= 2) {
      const tried = state.values.map((value, k) => value + size * step[k]);
      const triedCost = costOf(tried);
      if (triedCost < before) [values, cost] = [tried, triedCost];
    }
    if (before - cost < 0.05 + 1e-4 * cost) break;
  }
  return { estimate: { clock, values, covariance: invert(information) }, residuals: residualsOf(values) };
}
