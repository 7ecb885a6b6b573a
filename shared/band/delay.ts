import { meanStepHz } from './frequencies';
import { delayLine, powerAt, type Trace, timesConjugate } from './trace';

const ROUNDS = 2;

/** From the mean turn between neighbouring points, so it lies within half of 1/Δf of zero. */
export function roughDelayS(frequenciesHz: Float64Array, trace: Trace): number {
  const turns = timesConjugate(trace.subarray(2), trace.subarray(0, -2));
  const total = [0, 0];
  for (let i = 0; i < turns.length; i++) total[i & 1] += turns[i];
  return -Math.atan2(total[1], total[0]) / (2 * Math.PI * meanStepHz(frequenciesHz));
}

/**
 * The delay that best fits a trace's phase, by least squares from `startS`. Each point counts by its magnitude. The
 * phases are never unwrapped, so a stretch of noise cannot add a turn.
 */
export function fitDelay(
  frequenciesHz: Float64Array,
  trace: Trace,
  startS: number,
): { delayS: number; sigmaS: number } {
  const weights = frequenciesHz.map((_, k) => Math.sqrt(powerAt(trace, k)));
  const weighted = (value: (k: number) => number): number =>
    weights.reduce((total, weight, k) => total + weight * value(k), 0);
  const total = weighted(() => 1);
  const centreHz = weighted((k) => frequenciesHz[k]) / total;
  const offsetRadPerS = (k: number): number => 2 * Math.PI * (frequenciesHz[k] - centreHz);
  const leverage = weighted((k) => offsetRadPerS(k) ** 2);
  if (!(leverage > 0)) return { delayS: startS, sigmaS: Infinity };
  let [delayS, scatter] = [startS, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const rest = timesConjugate(trace, delayLine(frequenciesHz, delayS));
    const mean = [0, 0];
    for (let i = 0; i < rest.length; i++) mean[i & 1] += rest[i];
    const restsRad = frequenciesHz.map((_, k) =>
      Math.atan2(rest[2 * k + 1] * mean[0] - rest[2 * k] * mean[1], rest[2 * k] * mean[0] + rest[2 * k + 1] * mean[1]),
    );
    delayS -= weighted((k) => offsetRadPerS(k) * restsRad[k]) / leverage;
    scatter = weighted((k) => restsRad[k] ** 2) / Math.max(1, frequenciesHz.length - 2);
  }
  return { delayS, sigmaS: Math.sqrt(scatter / leverage) };
}
