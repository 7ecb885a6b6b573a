import { hornPhaseRad } from '../../../shared/array/geometry';
import { formatNumber } from '../../../shared/format';
import { maxOf } from '../../../shared/math/statistics';
import { fieldToDb, radToDeg, wrap180 } from '../../../shared/math/units';
import { correctionOf } from '../../../shared/plan/corrections';
import type { Responses } from '../../../shared/session/records';
import { RunError } from '../context';
import type { Estimate, Uncertain } from '../estimation/estimate';
import { noiseDbOf } from '../estimation/power-solver';
import type { Tracker } from '../estimation/tracker';
import type { Rig } from '../rig/rig';

const LEVEL_CHANGE_DB = 1;
/** The filters take the fitted shape of the noise as exact. On simulated benches, errors are this much larger than they say. */
export const SIGMA_MARGIN = 1.08;

// A run keeps each element at a target phase error, arg cₙ, whatever its generator does meanwhile. These functions go
// between those targets and the offsets in phaseₙ = δₙ + ζₙ(θ,φ) − ζₙ(horn) + offsetₙ + correctionₙ.

/** Each channel's target, and one standard deviation of it, as if each erred on its own. */
export interface Targets {
  readonly phasesDeg: readonly number[];
  readonly sigmasDeg: readonly number[];
}

/** The targets that offsets of zero would give, while the channels have those phases at the horn. */
function phasesWithoutOffsetsDeg({ plan, channels }: Rig, phasesRad: readonly number[]): number[] {
  return phasesRad.map((phaseRad, i) => {
    const hornRad = hornPhaseRad(channels[i].positionM, plan.frequencyHz, plan.horn);
    return radToDeg(phaseRad - hornRad) + correctionOf(plan, channels[i].index).phaseDeg;
  });
}

export const fromFirstDeg = (phasesDeg: readonly number[]): number[] =>
  phasesDeg.map((phaseDeg) => wrap180(phaseDeg - phasesDeg[0]));

export const targetsOfOffsetsDeg = (rig: Rig, phasesRad: readonly number[], offsetsDeg: readonly number[]): number[] =>
  phasesWithoutOffsetsDeg(rig, phasesRad).map((phaseDeg, i) => phaseDeg + offsetsDeg[i]);

export const offsetsOfTargetsDeg = (rig: Rig, phasesRad: readonly number[], targetsDeg: readonly number[]): number[] =>
  fromFirstDeg(phasesWithoutOffsetsDeg(rig, phasesRad).map((phaseDeg, i) => targetsDeg[i] - phaseDeg));

/** What each channel gives at the receiver, scaled up to full amplitude. */
const fullLevelsDbm = ({ channels }: Rig, { amplitudes }: Estimate): number[] =>
  amplitudes.map((amplitude, i) => fieldToDb(Math.abs(amplitude) / channels[i].amplitude));

export const levelSigmasDb = ({ amplitudes, sigmas }: Uncertain): number[] =>
  amplitudes.map((amplitude, i) => fieldToDb(1 + sigmas.amplitudes[i] / Math.abs(amplitude)));

export function toResponses(rig: Rig, levels: Uncertain, { noise }: Tracker, targets: Targets): Responses {
  const [levelsDbm, sigmasDb] = [fullLevelsDbm(rig, levels), levelSigmasDb(levels)];
  const elements = fromFirstDeg(targets.phasesDeg).map((phaseDeg, i) => ({
    gainDb: levelsDbm[i] - levelsDbm[0],
    phaseDeg,
    sigmaDb: SIGMA_MARGIN * sigmasDb[i],
    sigmaDeg: Math.min(180, targets.sigmasDeg[i]),
  }));
  return { elements: rig.perElement(elements, null), referenceDbm: levelsDbm[0], noiseDb: noiseDbOf(noise) };
}

export const storedTargets = ({ channels }: Rig, { elements }: Responses): Targets => ({
  phasesDeg: channels.map(({ index }) => elements[index]?.phaseDeg ?? 0),
  sigmasDeg: channels.map(({ index }) => elements[index]?.sigmaDeg ?? 0),
});

/** Phases can be put back, but a changed level means another array or another horn position. Gives the largest change that stands out of the noise. */
export function assertSameLevels(rig: Rig, estimate: Uncertain, stored: Responses): number {
  const sigmasDb = levelSigmasDb(estimate);
  const changesDb = fullLevelsDbm(rig, estimate).map((levelDbm, i) => {
    const element = stored.elements[rig.channels[i].index];
    const changeDb = levelDbm - stored.referenceDbm - (element?.gainDb ?? 0);
    const noiseDb = 4 * Math.hypot(element?.sigmaDb ?? 0, Math.min(element?.sigmaDb ?? 0, sigmasDb[i]));
    if (Math.abs(changeDb) <= LEVEL_CHANGE_DB + noiseDb) return Math.abs(changeDb) > noiseDb ? Math.abs(changeDb) : 0;
    const { index, label } = rig.channels[i];
    throw new RunError(
      `Element ${index + 1} (${label}) now reads ${formatNumber(Math.abs(changeDb))} dB ${changeDb > 0 ? 'higher' : 'lower'} than before, so new readings would not match the earlier ones.`,
      'Put the bench back as it was and continue, or start a new measurement.',
    );
  });
  return maxOf(changesDb);
}
