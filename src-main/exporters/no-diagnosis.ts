import type { Problem } from '../../shared/problem';
import type { Session } from '../../shared/session/session';

/** Why a session cannot tell its elements' errors. `problem` is a clause, to follow a colon. */
export function whyNoDiagnosis({ plan, spotCheck }: Session): Problem {
  if (plan.alignment.method === 'over-the-air') {
    return {
      problem: 'alignment over the air absorbs the elements’ errors',
      remedy: 'Align at the connectors and measure again.',
    };
  }
  return spotCheck?.agrees === false
    ? { problem: 'the spot readings refute the element responses', remedy: 'Use the stepped sweep.' }
    : { problem: 'the element responses were never read', remedy: 'Continue the run.' };
}
