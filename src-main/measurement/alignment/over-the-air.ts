import { mean } from '../../../shared/math/statistics';
import { fieldToDb } from '../../../shared/math/units';
import type { Singles } from '../checks/isolate';
import type { Checked } from '../checks/run-checks';
import { RESIDUAL_DB } from '../checks/verify';
import { amplitudeSigmas, amplitudesOf } from '../estimation/estimate';
import { fieldOf } from '../estimation/probes';
import { eveningOffsetsDb } from '../rig/levels';
import type { Rig } from '../rig/rig';

/** An element may be off by this share of the strongest one's field, beyond what the estimate's own error explains. */
const UNEVEN = { share: 0.02, sigmas: 4 };

/** What each channel gave on its own, for its drive. */
export const singleGainsDb = (rig: Rig, { readings, floorDbm }: Singles): number[] =>
  readings.map(({ powerDbm }, i) => fieldToDb(fieldOf(powerDbm, floorDbm) / rig.channels[i].amplitude));

/** The same with all of them on, or undefined if they are even. One bad reading of an element alone shows here. */
export function unevenGainsDb({ channels }: Rig, { survey, verification }: Checked): number[] | undefined {
  // Responses that do not predict the bench, as under compression, are no judge of the levels.
  if (verification.residualDb > RESIDUAL_DB.good) return undefined;
  const { estimate } = survey.latest;
  const gains = amplitudesOf(estimate).map((amplitude, i) => Math.abs(amplitude) / channels[i].amplitude);
  const [usual, sigmas] = [mean(gains), amplitudeSigmas(estimate)];
  const isOff = (gain: number, i: number): boolean =>
    Math.abs(gain - usual) * channels[i].amplitude > UNEVEN.share * usual + UNEVEN.sigmas * sigmas[i];
  return gains.some(isOff) ? gains.map(fieldToDb) : undefined;
}

/**
 * Evens out the levels at the horn, and gives the offsets that did it, or undefined if this bench cannot. `gainsDb`
 * were read with `presentDb` as the offsets. Phases come after, since levels move them.
 */
export async function evenLevels(
  rig: Rig,
  levelsDbm: readonly number[],
  gainsDb: readonly number[],
  presentDb: readonly number[],
): Promise<number[] | undefined> {
  if (!rig.channels.every(({ generator }) => generator.setsLevel)) return undefined;
  const excessesDb = gainsDb.map((gainDb, i) => gainDb - presentDb[i]);
  const offsetsDb = eveningOffsetsDb(rig, levelsDbm, excessesDb);
  for (const [i, offsetDb] of offsetsDb?.entries() ?? []) {
    if (offsetDb !== presentDb[i]) await rig.setLevel(i, levelsDbm[i] + offsetDb);
  }
  return offsetsDb;
}
