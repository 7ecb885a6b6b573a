import type { ReactElement } from 'react';
import { VERDICT_NAMES } from '../../shared/metrics/verdict-wording';
import type { Verdict } from '../../shared/plan/limits-schema';
import { Badge, type Tone } from '../controls/blocks';

export const VERDICT_TONES: Readonly<Record<Verdict, Tone>> = { pass: 'good', fail: 'bad', undecided: 'warn' };

export function VerdictBadge({ verdict }: { verdict: Verdict }): ReactElement {
  return <Badge tone={VERDICT_TONES[verdict]}>{VERDICT_NAMES[verdict]}</Badge>;
}
