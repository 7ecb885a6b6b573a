import { formatFrequency, formatNumber } from '../format';
import { dbToPower, powerToDb, SPEED_OF_LIGHT_M_PER_S } from '../math/units';
import type { Gate } from '../plan/schema';
import { meanStepHz, spanHz } from './frequencies';
import { peakIndex, type TimeDomain } from './time-domain';
import { delayLine, quotient, type Trace, timesConjugate } from './trace';

/** Times below are counted in cells of 1/B, for a band of B. Paths nearer than `apart` merge into one peak. */
const CELLS = { apart: 3, leastSpan: 4, usualSpan: 20 };
/** A peak is an echo above the window's side lobes and the noise. One below `notableDb` moves an element by under 0.6°. */
const ECHO = { leastDb: -52, aboveNoiseDb: 12, notableDb: -40 };
/** The automatic gate closes this far along the way to the nearest echo. */
const TOWARDS_ECHO = 0.75;
/** A room's first echoes come from paths this much longer than the direct one, and its last ones this much. */
const ROOM_ECHOES_M = { first: 1.5, last: 9 };

export type GateWindow = Exclude<Gate, string>;

export interface Echo {
  /** Both are relative to the direct path. */
  readonly levelDb: number;
  readonly laterNs: number;
}

export interface Paths {
  readonly directS: number;
  /** Nearest first. */
  readonly echoes: readonly Echo[];
}

/** The strongest path is taken as the direct one. `powers` is the elements' mean impulse response. */
export function findPaths(frequenciesHz: Float64Array, time: TimeDomain, powers: Float64Array): Paths {
  const direct = peakIndex(powers);
  const directS = direct * time.stepS;
  const noise = time.noisePower(powers) * time.noiseGain;
  const least = Math.max(powers[direct] * dbToPower(ECHO.leastDb), noise * dbToPower(ECHO.aboveNoiseDb));
  const echoes = Array.from(powers).flatMap((power, i) => {
    const isPeak = power >= least && power > (powers.at(i - 1) ?? 0) && power >= powers[(i + 1) % time.size];
    const laterS = time.between(directS, i * time.stepS);
    if (!isPeak || Math.abs(laterS) < CELLS.apart / spanHz(frequenciesHz)) return [];
    return [{ levelDb: powerToDb(power / powers[direct]), laterNs: laterS * 1e9 }];
  });
  return { directS, echoes: echoes.sort((a, b) => Math.abs(a.laterNs) - Math.abs(b.laterNs)) };
}

export function automaticGate(frequenciesHz: Float64Array, time: TimeDomain, { directS, echoes }: Paths): GateWindow {
  const widestNs = 1e9 * Math.min(CELLS.usualSpan / spanHz(frequenciesHz), time.periodS / 2);
  const clearNs = 2 * TOWARDS_ECHO * Math.abs(echoes[0]?.laterNs ?? Infinity);
  return { centreNs: directS * 1e9, spanNs: Math.min(widestNs, clearNs) };
}

/** A Tukey window: 1 over the middle half of the span, and 0 outside it. */
export function gateWeight(fromCentreNs: number, spanNs: number): number {
  const outwards = Math.min(1, Math.max(0, (4 * Math.abs(fromCentreNs)) / spanNs - 1));
  return (1 + Math.cos(Math.PI * outwards)) / 2;
}

/** Within this of the band's ends, the gate lacks the data that it needs on one side. */
export const edgeHz = ({ spanNs }: GateWindow): number => 2e9 / spanNs;

export interface AppliedGate {
  readonly window: GateWindow;
  /** The share of the noise power that passes. */
  readonly noiseShare: number;
  apply(trace: Trace, delayS: number): Trace;
}

export function makeGate(frequenciesHz: Float64Array, time: TimeDomain, window: GateWindow): AppliedGate {
  const [centreS, flatS] = [window.centreNs / 1e9, window.spanNs / 4e9];
  const weights = new Float64Array(time.size).map((_, i) =>
    gateWeight(1e9 * time.between(centreS, i * time.stepS), window.spanNs),
  );
  return {
    window,
    noiseShare: weights.reduce((total, weight) => total + weight * weight, 0) / time.size,
    // Gating makes any path droop towards the band's ends. Dividing by what it does to a lone one takes that out.
    apply(trace, delayS) {
      const passedS = centreS + Math.max(-flatS, Math.min(flatS, time.between(centreS, delayS)));
      const lone = delayLine(frequenciesHz, passedS);
      return quotient(time.weighted(trace, weights), timesConjugate(time.weighted(lone, weights), lone));
    },
  };
}

const metres = (timeS: number): string => `${formatNumber(timeS * SPEED_OF_LIGHT_M_PER_S, 1)} m`;
const describeEcho = ({ levelDb, laterNs }: Echo): string =>
  `An echo ${formatNumber(-levelDb, 0)} dB down and ${formatNumber(Math.abs(laterNs))} ns ${laterNs > 0 ? 'late' : 'early'}`;

/** What the gate, or the lack of one, may be doing to the result. */
export function gateWarnings(
  frequenciesHz: Float64Array,
  time: TimeDomain,
  { directS, echoes }: Paths,
  gate?: GateWindow,
): string[] {
  const fromCentreNs = (timeS: number): number => 1e9 * time.between((gate?.centreNs ?? 0) / 1e9, timeS);
  const passes = ({ laterNs }: Echo): boolean =>
    !gate || gateWeight(fromCentreNs(directS + laterNs / 1e9), gate.spanNs) > 0.1;
  const [passed] = echoes
    .filter((echo) => echo.levelDb >= ECHO.notableDb && passes(echo))
    .sort((a, b) => b.levelDb - a.levelDb);
  if (!gate)
    return passed ? [`${describeEcho(passed)} is part of the element errors. The time gate can take it out.`] : [];
  const [band, cellS] = [formatFrequency(spanHz(frequenciesHz)), 1 / spanHz(frequenciesHz)];
  const warnings = [
    passed && `${describeEcho(passed)} passes the gate. Narrow the gate.`,
    gateWeight(fromCentreNs(directS), gate.spanNs) < 0.9 &&
      `The gate cuts into the strongest path, at ${formatNumber(directS * 1e9)} ns. If that is the direct one, the curve is wrong: centre the gate on it.`,
    gate.spanNs / 1e9 < CELLS.leastSpan * cellS &&
      `The gate is narrower than a band of ${band} can resolve. Make it at least ${formatNumber(CELLS.leastSpan * cellS * 1e9)} ns wide, or widen the band.`,
    CELLS.apart * cellS * SPEED_OF_LIGHT_M_PER_S > ROOM_ECHOES_M.first &&
      `A band of ${band} is too narrow to part an echo whose path is less than ${metres(CELLS.apart * cellS)} longer, so the gate lets it through. Widen the band.`,
    time.periodS * SPEED_OF_LIGHT_M_PER_S < ROOM_ECHOES_M.last &&
      `A step of ${formatFrequency(Math.round(meanStepHz(frequenciesHz)))} is so coarse that time aliases every ${formatNumber(time.periodS * 1e9)} ns: an echo whose path is ${metres(time.periodS)} longer falls on the direct one. Use more points.`,
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}
