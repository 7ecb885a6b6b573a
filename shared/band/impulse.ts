import { relativeDb } from '../curves/curve';
import { range } from '../math/range';
import { LabError } from '../problem';
import type { BandAnalysis } from './analysis';
import { spanHz } from './frequencies';
import { LEAST_POINTS } from './time-domain';

/** What is shown before and after the direct path, in cells of 1/B. */
const NEAR_CELLS = { before: 20, after: 50 };

/** The elements' mean impulse response, relative to its peak: `near` the direct path and the gate, or over the whole period. */
export function impulseResponse(
  { impulse, gate, frequenciesHz }: Pick<BandAnalysis, 'impulse' | 'gate' | 'frequenciesHz'>,
  span: 'near' | 'whole',
): { timesNs: number[]; levelsDb: number[] } {
  if (!impulse) throw new LabError(`An impulse response needs at least ${LEAST_POINTS} evenly spaced frequencies.`);
  const { powers, stepS, directS, echoes } = impulse;
  const [stepNs, cellNs, periodNs] = [stepS * 1e9, 1e9 / spanHz(frequenciesHz), stepS * 1e9 * powers.length];
  // Time repeats, so the direct path is shown in the period that the gate was given in.
  const directNs = directS * 1e9 + (gate ? periodNs * Math.round((gate.centreNs - directS * 1e9) / periodNs) : 0);
  const marksNs = [
    ...echoes.slice(0, 3).map(({ laterNs }) => directNs + laterNs),
    ...(gate ? [gate.centreNs - gate.spanNs / 2, gate.centreNs + gate.spanNs / 2] : []),
  ];
  const fromNs = Math.min(directNs - NEAR_CELLS.before * cellNs, ...marksNs.map((ns) => ns - 5 * cellNs));
  const toNs = Math.max(directNs + NEAR_CELLS.after * cellNs, ...marksNs.map((ns) => ns + 5 * cellNs));
  const whole = span === 'whole' || toNs - fromNs > periodNs;
  const first = span === 'whole' ? 0 : Math.floor((whole ? directNs - periodNs / 2 : fromNs) / stepNs);
  const steps = range(whole ? powers.length : Math.ceil((toNs - fromNs) / stepNs) + 1).map((i) => first + i);
  const peak = Math.sqrt(powers[Math.round(directS / stepS)]);
  return {
    timesNs: steps.map((i) => i * stepNs),
    levelsDb: steps.map((i) => relativeDb(Math.sqrt(powers.at(i % powers.length) ?? 0), peak)),
  };
}
