// From a session's responses and state tables to what each state of each channel really gives.
import { arrayElements } from '../array/elements';
import { hornPhaseRad } from '../array/geometry';
import { type Complex, complexSum, fromPolar, magnitude, multiply } from '../math/complex';
import { median, minOf } from '../math/statistics';
import { dbToField, degToRad } from '../math/units';
import { correctionOf } from '../plan/corrections';
import type { GainPhase, Plan } from '../plan/schema';
import type { AlignmentResult, Responses } from '../session/records';
import { type Channel, weightOf } from './choose-codes';
import { type BeamformerStates, type ChannelSetting, weightsAt } from './states';

/** The others are not turned down to a channel that is further below the usual one than this. */
const WEAKEST_FOLLOWED_DB = 10;

/** All that it takes to choose codes. */
export interface Calibrated {
  readonly plan: Plan;
  readonly states: Pick<BeamformerStates, 'channels'>;
  readonly responses: Responses;
  readonly alignment: Pick<AlignmentResult, 'offsetsDeg' | 'offsetsDb'>;
}

/** Its weights are on the scale where 1 reads `referenceDbm`, with the path to the horn taken out. */
export interface ArrayChannel extends Channel {
  /** Over its phase states, at full gain. */
  readonly meanGain: number;
  readonly dead: boolean;
}

/** What a run adds to an element's drive. Only a channel with gain codes can take a change of level. */
export function driveOffset({ plan, alignment, states }: Omit<Calibrated, 'responses'>, n: number): GainPhase {
  const { gainDb, phaseDeg } = correctionOf(plan, n);
  return {
    gainDb: states.channels[n]?.gain ? gainDb + alignment.offsetsDb[n] : 0,
    phaseDeg: phaseDeg + alignment.offsetsDeg[n],
  };
}

/** The highest level at which every channel can give its share of the taper. */
export function commonLevel(channels: readonly { meanGain: number; share: number; dead: boolean }[]): number {
  const alive = channels.filter(({ dead }) => !dead);
  const least = median(alive.map(({ meanGain }) => meanGain)) * dbToField(-WEAKEST_FOLLOWED_DB);
  return minOf(alive.filter(({ meanGain }) => meanGain >= least).map(({ meanGain, share }) => meanGain / share));
}

/** With gain codes, each is wanted at its share of the taper. Without them, it keeps its own mean gain. */
export function arrayChannels(calibrated: Calibrated): (ArrayChannel | null)[] {
  const { plan, states, responses } = calibrated;
  const channels = arrayElements(plan).map(({ amplitude: share }, n) => {
    const [tables, error] = [states.channels[n], responses.elements[n]];
    if (!tables || !error) return null;
    const offset = driveOffset(calibrated, n);
    const meanGain = dbToField(error.gainDb - offset.gainDb);
    const response: Complex = fromPolar(meanGain, degToRad(error.phaseDeg - offset.phaseDeg));
    return {
      phases: weightsAt(tables.phase, plan.frequencyHz).map((weight) => multiply(response, weight)),
      gains: tables.gain && weightsAt(tables.gain, plan.frequencyHz),
      meanGain,
      share,
      dead: tables.dead === true,
    };
  });
  const level = commonLevel(channels.filter((channel) => channel !== null));
  return channels.map(
    (channel) =>
      channel && {
        ...channel,
        amplitude: channel.gains ? Math.min(channel.meanGain, level * channel.share) : channel.meanGain,
      },
  );
}

/** What the receiver reads with those settings, in √mW, and its standard deviation for an rms error of 1 in every weight. */
export function fieldAtHorn(
  { plan, responses }: Pick<Calibrated, 'plan' | 'responses'>,
  channels: readonly (Channel | null)[],
  settings: readonly (ChannelSetting | null)[],
): { field: number; perShare: number } {
  const reference = dbToField(responses.referenceDbm);
  const terms = arrayElements(plan).flatMap(({ positionM }, n) => {
    const [channel, setting] = [channels[n], settings[n]];
    const path = fromPolar(reference, hornPhaseRad(positionM, plan.frequencyHz, plan.horn));
    return channel && setting ? [multiply(weightOf(channel, setting), path)] : [];
  });
  return { field: magnitude(complexSum(terms)), perShare: Math.hypot(...terms.map(magnitude)) * Math.SQRT1_2 };
}
