import { formatInterval, formatNumber, shown } from '../format';
import type { Verdict } from '../plan/limits-schema';
import type { Judgement, LimitResult } from './verdict';

export const VERDICT_NAMES: Readonly<Record<Verdict, string>> = { pass: 'Pass', fail: 'Fail', undecided: 'Undecided' };

const unitOf = ({ unit }: LimitResult): string => (unit === '°' ? unit : ` ${unit}`);

/** "≤ −12 dB", "±2°" or "11 to 14°" */
export function allowedText(result: LimitResult): string {
  const { min, max } = result;
  const typed = (value: number): string => String(value).replace('-', '−');
  if (min === undefined) return `≤ ${typed(max)}${unitOf(result)}`;
  return `${min === -max ? '±' : `${typed(min)} to `}${typed(max)}${unitOf(result)}`;
}

export const foundText = (result: LimitResult): string => shown(result.value, 2, unitOf(result));

export function intervalText(result: LimitResult): string {
  if (!result.interval) return '';
  const [low, high] = result.interval;
  if (low === -100) return formatInterval(result.interval, unitOf(result));
  return `${formatNumber(low, 2)} to ${formatNumber(high, 2)}${unitOf(result)}`;
}

/** "2 of 5 limits are not met." */
export function verdictSentence({ verdict, results }: Judgement): string {
  const count = results.filter((result) => result.verdict === verdict).length;
  const subject =
    results.length === 1 ? 'The limit is' : `${count} of ${results.length} limits ${count === 1 ? 'is' : 'are'}`;
  if (verdict === 'pass') return results.length === 1 ? 'The limit is met.' : `All ${results.length} limits are met.`;
  return verdict === 'fail' ? `${subject} not met.` : `${subject} not settled by this run.`;
}
