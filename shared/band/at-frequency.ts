import type { Session } from '../session/session';
import { nearestIndex, planAt } from './frequencies';
import { bandResponsesOf, responsesAt, warningsAt } from './responses';

/**
 * The session as if it had been measured at the nearest frequency that was read, so that every curve and figure follows.
 * To move on to another frequency without working through the band again, pass the result for the default frequency.
 */
export function sessionAt(session: Session, frequencyHz?: number): Session {
  const { band, spotCheck } = session;
  const responses = session.ungatedResponses ?? session.responses;
  const bandResponses = session.bandResponses ?? bandResponsesOf({ ...session, responses });
  if (!bandResponses) return session;
  const { frequenciesHz, delays } = bandResponses;
  const k = nearestIndex(frequenciesHz, frequencyHz ?? bandResponses.plan.frequencyHz);
  const solved = band?.selectedBy ? undefined : responses;
  if (solved && (k === nearestIndex(frequenciesHz, bandResponses.plan.frequencyHz) || spotCheck?.agrees === false)) {
    const elements = solved.elements.map((element, n) => element && { ...element, ...delays[n] });
    if (!bandResponses.gate) return { ...session, bandResponses, responses: { ...solved, elements } };
    return { ...session, bandResponses, responses: responsesAt(bandResponses, k, solved), ungatedResponses: solved };
  }
  // A beamformer's points were steered for the plan's frequency, so they are no cut at any other.
  return {
    ...session,
    bandResponses,
    plan: planAt(
      {
        ...session.plan,
        frequencyHz: bandResponses.plan.frequencyHz,
        designFrequencyHz: bandResponses.plan.designFrequencyHz,
      },
      frequenciesHz[k],
    ),
    responses: responsesAt(bandResponses, k, solved),
    ungatedResponses: undefined,
    fromResponses: true,
    points: [],
    spots: [],
    spotCheck: undefined,
  };
}

/** What to know of the band, and of the frequency that the session is seen at. */
export const bandWarnings = ({ bandResponses, plan }: Session): string[] =>
  bandResponses ? warningsAt(bandResponses, plan.frequencyHz) : [];
