import { type ReactElement, useEffect } from 'react';
import type { Judgement } from '../../shared/metrics/verdict';
import {
  allowedText,
  foundText,
  intervalText,
  VERDICT_NAMES,
  verdictSentence,
} from '../../shared/metrics/verdict-wording';
import { hasLimits } from '../../shared/plan/limits-schema';
import { Group } from '../controls/blocks';
import { useActions, useApp } from '../store/context';
import { selectJudged, selectLimits } from '../store/library-slice';
import { LimitsEditor } from './LimitsEditor';
import { useJudgement } from './use-judgement';
import { VERDICT_TONES, VerdictBadge } from './VerdictBadge';
import './limits.css';

/** Long enough that typing a number writes once. */
const SAVE_AFTER_MS = 600;

function Results({ judgement }: { judgement: Judgement }): ReactElement {
  const { verdict, results, caveat } = judgement;
  return (
    <>
      <p className={`note verdict ${VERDICT_TONES[verdict]}`} role="status" aria-label="Verdict">
        <strong>{VERDICT_NAMES[verdict]}</strong> {verdictSentence(judgement)} {caveat}
      </p>
      <ul className="verdicts" aria-label="Limits">
        {results.map((result, i) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: two segments of a mask may be alike, and a row has no state.
          <li key={i}>
            <VerdictBadge verdict={result.verdict} />
            <p>
              <strong>
                {result.title}
                {result.value !== null && `: ${foundText(result)}`}
              </strong>
              , limit {allowedText(result)}.{' '}
              <span className="muted">
                {result.interval && `95 %: ${intervalText(result)}.`} {result.note}
              </span>
            </p>
          </li>
        ))}
      </ul>
    </>
  );
}

/** The limits, and the verdict on the run on screen, which keeps them. */
export function VerdictPanel(): ReactElement {
  const { keepLimits } = useActions();
  const [judged, limits, judgement] = [useApp(selectJudged), useApp(selectLimits), useJudgement()];
  useEffect(() => {
    const timer = limits && setTimeout(keepLimits, SAVE_AFTER_MS);
    return () => clearTimeout(timer);
  }, [keepLimits, limits]);
  return (
    <div className="verdict-panel">
      <Group title="Pass or fail">
        <LimitsEditor onBlur={keepLimits} />
        {judgement && <Results judgement={judgement} />}
        {!judged && hasLimits(limits) && <p className="hint">The verdict appears once this cut has been measured.</p>}
      </Group>
    </div>
  );
}
