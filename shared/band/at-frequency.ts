import { formatFrequency } from '../format';
import type { Session } from '../session/session';
import { nearestIndex, planAt } from './frequencies';
import { bandResponsesOf, isInGateEdge, responsesAt } from './responses';

/**
 * The session as if it had been measured at the nearest frequency that was read, so that every curve and figure follows.
 * To move on to another frequency without working through the band again, pass the result for the default frequency.
 */
export function sessionAt(session: Session, frequencyHz = session.plan.frequencyHz): Session {
  const bandResponses = session.bandResponses ?? bandResponsesOf(session);
  if (!bandResponses) return session;
  const { plan, band, responses, spotCheck } = session;
  const { frequenciesHz, delays } = bandResponses;
  const k = nearestIndex(frequenciesHz, frequencyHz);
  const solved = band?.selectedBy ? undefined : responses;
  if (solved && (k === nearestIndex(frequenciesHz, plan.frequencyHz) || spotCheck?.agrees === false)) {
    const elements = solved.elements.map((element, n) => element && { ...element, ...delays[n] });
    return { ...session, bandResponses, responses: { ...solved, elements } };
  }
  // A beamformer's points were steered for the plan's frequency, so they are no cut at any other.
  return {
    ...session,
    bandResponses,
    plan: planAt(plan, frequenciesHz[k]),
    responses: responsesAt(bandResponses, k, solved),
    fromResponses: true,
    points: [],
    spots: [],
    spotCheck: undefined,
  };
}

/** What to know of the band, and of the frequency that the session is seen at. */
export function bandWarnings({ bandResponses: band, plan }: Session): string[] {
  if (!band) return [];
  const inEdge = isInGateEdge(band, nearestIndex(band.frequenciesHz, plan.frequencyHz));
  const edge = `${formatFrequency(plan.frequencyHz)} is near an end of the band, where the gate distorts and leaves some of an echo.`;
  return inEdge ? [...band.warnings, edge] : [...band.warnings];
}
