import { arrayElements } from '../array/elements';
import { delaySentences } from '../band/cable';
import { capitalise, formatList, formatNumber } from '../format';
import { argumentRad, divide, magnitude } from '../math/complex';
import { range } from '../math/range';
import { maxOf } from '../math/statistics';
import { fieldToDb, radToDeg, wrap180 } from '../math/units';
import { simulatedResponses } from '../patterns/simulation';
import type { GainPhase, Plan } from '../plan/schema';
import type { Session } from '../session/session';
import { apparentCurvature } from './curvature';
import { worstSideLobe } from './side-lobe-excess';
import { type PhaseSlope, separateSlopes } from './slope';
import {
  aboutMedian,
  against,
  type ElementError,
  type Finding,
  findSuspects,
  resolutionSentence,
  sizeOf,
} from './suspects';

/** So many get a sentence each, and the rest are listed. */
const MAX_DESCRIBED = 3;
const NOTABLE_POINTING_DEG = 0.05;
/** A slope is one element's doing if less than this share of it is left without that element. */
const SHARE_LEFT = 1 / 3;

export interface ElementDiagnosis extends GainPhase {
  /** One standard deviation of these two numbers, the first element's error and the alignment's included. */
  readonly sigmaDb: number;
  readonly sigmaDeg: number;
  /** Gain and phase together, as the gain error that would do the same harm. */
  readonly sizeDb: number;
  /** From a band: positive if later than the first element. */
  readonly delayPs?: number;
  readonly sigmaPs?: number;
  /** The diagnosis names it. */
  readonly suspect: boolean;
  /** It has one of the largest errors, which get a sentence each. */
  readonly described: boolean;
  /** The phase error once any even slope is taken out, about the mean of all. */
  readonly withoutSlopeDeg: number;
  /** The same error in the per-port simulation, if there is one. */
  readonly simulated?: GainPhase;
}

export interface Diagnosis {
  /** Each element's whole error relative to the first driven one. Null where it is not driven. */
  readonly elements: (ElementDiagnosis | null)[];
  /** The elements, from 1, whose errors stand out of the noise. The sentences name each of them. */
  readonly suspects: number[];
  readonly slopes: PhaseSlope[];
  /** What the curvature of the phases suggests, if there is any to speak of. */
  readonly apparentHornDistanceM?: number;
  readonly sentences: string[];
  readonly warnings: string[];
  /** For the plan's `corrections`: those that the session already had, and what cancels the rest. */
  readonly corrections: GainPhase[];
}

/** "Element 2 leads by 24° and is 1.2 dB weak". */
function describeError({ element, error: { gainDb, phaseDeg }, inPhase, inGain }: Finding): string {
  const phase = `${phaseDeg > 0 ? 'leads' : 'lags'} by ${formatNumber(Math.abs(phaseDeg), 0)}°`;
  const gain = `is ${formatNumber(Math.abs(gainDb))} dB ${gainDb > 0 ? 'strong' : 'weak'}`;
  return `Element ${element} ${[inPhase && phase, inGain && gain].filter(Boolean).join(' and ')}`;
}

const bySize = (findings: readonly Finding[]): Finding[] =>
  [...findings].sort((a, b) => sizeOf(b.error) - sizeOf(a.error));

/**
 * The largest errors first. One element's share of a side lobe is how far the lobe would drop if that element alone were
 * put right. Shares do not add up, so only the largest is told.
 */
function elementSentences(plan: Plan, errors: readonly (GainPhase | null)[], findings: readonly Finding[]): string[] {
  const lobe = worstSideLobe(plan, errors);
  const totalDb = lobe?.excessDb(errors) ?? 0;
  const [described, others] = [bySize(findings).slice(0, MAX_DESCRIBED), bySize(findings).slice(MAX_DESCRIBED)];
  const sharesDb = described.map(({ element }) => {
    const mended = errors.map((error, n) => (n + 1 === element ? { gainDb: 0, phaseDeg: 0 } : error));
    return lobe ? Math.max(0, Math.min(totalDb, totalDb - lobe.excessDb(mended))) : 0;
  });
  const chief = sharesDb.indexOf(maxOf(sharesDb));
  const sentences = described.map((finding, i) => {
    if (!lobe || i !== chief || sharesDb[i] < 0.05) return `${describeError(finding)}.`;
    const share = `${formatNumber(sharesDb[i])} dB of the ${formatNumber(totalDb)} dB`;
    return `${describeError(finding)}, which accounts for ${share} at the ${formatNumber(lobe.angleDeg, 0)}° side lobe.`;
  });
  const list = formatList(
    others
      .map(({ element }) => element)
      .sort((a, b) => a - b)
      .map((element) => `element ${element}`),
  );
  return others.length > 0
    ? [...sentences, `${capitalise(list)} ${others.length > 1 ? 'are' : 'is'} off too.`]
    : sentences;
}

function curvatureSentence({ horn }: Plan, distanceM: number): string {
  const given = horn.distanceM === undefined ? 'The plan gives no distance' : `The plan says ${horn.distanceM} m`;
  return `The phases curve across the array as they would with the horn at ${formatNumber(distanceM, 2)} m. ${given}: measure it, enter it and run again. No element is blamed for the curvature, and the corrections leave it in.`;
}

function slopeSentence({ axis, pointingDeg, degPerElement }: PhaseSlope): string {
  const slope = degPerElement === undefined ? '' : ` of ${formatNumber(degPerElement)}° per element`;
  const turn = `${formatNumber(Math.abs(pointingDeg), 2)}° in ${axis}`;
  return `The errors include an even phase slope${slope}, which may be the array pointing ${turn} off the horn.`;
}

function simulatedErrors({ plan, imports }: Session, reference: number): GainPhase[] | undefined {
  const responses = simulatedResponses(plan, imports);
  return responses?.map((response) => {
    const ratio = divide(response, responses[reference]);
    return { gainDb: fieldToDb(magnitude(ratio)), phaseDeg: radToDeg(argumentRad(ratio)) };
  });
}

/** Undefined where the session cannot tell: aligned over the air, without responses, or with responses refuted. */
export function diagnose(session: Session): Diagnosis | undefined {
  const { plan, alignment, responses, spotCheck } = session;
  if (!responses || plan.alignment.method === 'over-the-air' || spotCheck?.agrees === false) return undefined;
  // Each with its own error alone.
  const errors = responses.elements.map(
    (error): ElementError | null =>
      error && {
        ...error,
        sigmaDb: Math.hypot(error.sigmaDb, alignment?.sigmaDb ?? 0, 1e-4),
        sigmaDeg: Math.hypot(error.sigmaDeg, alignment?.sigmaDeg ?? 0, 1e-3),
      },
  );
  const lessPhases = (phasesDeg?: readonly number[]): (ElementError | null)[] =>
    errors.map((error, n) => error && { ...error, phaseDeg: wrap180(error.phaseDeg - (phasesDeg?.[n] ?? 0)) });
  const elements = arrayElements(plan);
  const whole = separateSlopes(plan, elements, errors);
  const curvature = apparentCurvature(
    plan,
    errors.map((error, n) => error && { ...error, phaseDeg: whole.restsDeg[n] ?? 0 }),
  );
  const own = lessPhases(curvature?.phasesDeg);
  const { slopes, restsDeg } = curvature ? separateSlopes(plan, elements, own) : whole;
  const first = errors.findIndex((error) => error !== null);
  const { judged, findings, referenceNote } = findSuspects(own, first);
  const suspects = findings.map(({ element }) => element);
  const largest = bySize(findings).slice(0, MAX_DESCRIBED);
  const simulated = simulatedErrors(session, first);
  const centred = aboutMedian(own);
  const totals = range(errors.length).map((n) => ({
    gainDb: (plan.corrections?.[n].gainDb ?? 0) - (centred[n]?.gainDb ?? 0),
    phaseDeg: wrap180((plan.corrections?.[n].phaseDeg ?? 0) - (centred[n]?.phaseDeg ?? 0)),
  }));
  // Corrections only ever lower a level, so that they cannot break the bench's limit.
  const highestDb = maxOf(totals.filter((_, n) => errors[n]).map(({ gainDb }) => gainDb));
  const warnings = curvature ? [curvatureSentence(plan, curvature.distanceM)] : [];
  const others = own.map((error, n) => (n + 1 === largest.at(0)?.element ? null : error));
  const ofOthers = others.filter(Boolean).length > 2 ? separateSlopes(plan, elements, others).slopes : [];
  const isNotable = ({ axis, pointingDeg, sigmaDeg }: PhaseSlope): boolean =>
    Math.abs(pointingDeg) >= Math.max(NOTABLE_POINTING_DEG, 3 * sigmaDeg) &&
    !ofOthers.some((left) => left.axis === axis && Math.abs(left.pointingDeg) < SHARE_LEFT * Math.abs(pointingDeg));
  return {
    elements: against(errors, first).map(
      (error, n) =>
        error && {
          ...error,
          delayPs: responses.elements[n]?.delayPs,
          sigmaPs: responses.elements[n]?.sigmaPs,
          sizeDb: sizeOf(judged[n]),
          suspect: suspects.includes(n + 1),
          described: largest.some(({ element }) => element === n + 1),
          withoutSlopeDeg: restsDeg[n] ?? 0,
          simulated: simulated?.[n],
        },
    ),
    suspects,
    slopes,
    apparentHornDistanceM: curvature?.distanceM,
    sentences: [
      ...(findings.length > 0
        ? [...elementSentences(plan, judged, findings), ...referenceNote]
        : [resolutionSentence(judged)]),
      ...delaySentences(responses),
      ...warnings,
      ...slopes.filter(isNotable).map(slopeSentence),
    ],
    warnings,
    corrections: totals.map(({ gainDb, phaseDeg }, n) => ({ gainDb: errors[n] ? gainDb - highestDb : 0, phaseDeg })),
  };
}
