import { leastBy, maxOf } from '../../../shared/math/statistics';
import { fieldToDb, radToDeg } from '../../../shared/math/units';
import { type Baseline, findResponses } from '../calibration/calibrate';
import { type Estimate, phasesAt, predict } from '../estimation/estimate';
import type { Fit } from '../estimation/power-solver';
import { commandsDeg, type ReadingModel, scatteredPhasesDeg, toSample } from '../estimation/samples';
import type { Tracker } from '../estimation/tracker';
import { MOST_READS } from '../rig/interference';
import type { Reading, Rig } from '../rig/rig';

export const RESIDUAL_DB = { good: 0.5, worst: 4 };
const NOISE_SIGMAS = 4;
const MAX_TRIES = 4;
const SWITCH_TEST = { readings: 4, tolerance: 0.1, sigmas: 3 };

export interface Verification {
  /** With every element in phase at the horn: the highest that the receiver will see. */
  readonly peakDbm: number;
  /** The worst reading's distance from what the responses predict. */
  readonly residualDb: number;
  /** The same for the reading on a flank. */
  readonly flankDb: number;
  /** The most that noise accounts for. */
  readonly toleranceDb: number;
}

/** Reads with all generators on: in phase, and on a flank, where a wrong phase shows most. */
async function verify(rig: Rig, { estimate, noise, scatterShare }: Fit, model: ReadingModel): Promise<Verification> {
  const inPhaseDeg = phasesAt(estimate, rig.clock.ahead(1).timeS).map((phaseRad) => -radToDeg(phaseRad));
  const flankDeg = inPhaseDeg.map((phaseDeg, i) => phaseDeg + (i % 2) * 110);
  const settingsDeg = [inPhaseDeg, flankDeg].map((phasesDeg) => commandsDeg(phasesDeg, model));
  const toleranceDb = Math.max(RESIDUAL_DB.good, fieldToDb(1 + NOISE_SIGMAS * scatterShare * noise.residual));
  const errorOf = (reading: Reading): number => errorDb(estimate, reading, model);
  const readings = await rig.readEach(settingsDeg, 'setup', 'Verifying with all generators on');
  for (const [k, phasesDeg] of settingsDeg.entries()) {
    for (let reads = 1; reads < MOST_READS && errorOf(readings[k]) > toleranceDb; reads++)
      readings[k] = leastBy([readings[k], await rig.readAgain(phasesDeg)], errorOf);
  }
  const errorsDb = readings.map(errorOf);
  return { peakDbm: readings[0].powerDbm, residualDb: maxOf(errorsDb), flankDb: errorsDb[1], toleranceDb };
}

function errorDb(estimate: Estimate, reading: Reading, model: ReadingModel): number {
  const sample = toSample(reading, model);
  return Math.abs(fieldToDb(sample.field / predict(estimate, sample).field));
}

/** A jump of phase shows most on the flank. Compression shows most at the peak, and would come again. */
const looksLikePhaseJump = ({ residualDb, flankDb, toleranceDb }: Verification): boolean =>
  residualDb > toleranceDb && (residualDb > RESIDUAL_DB.worst || flankDb === residualDb);

/** After a fault, which may have moved a phase, or a first result that is poor, it finds the responses again. */
export async function verifySteadily(
  rig: Rig,
  calibrated: Fit,
  baseline: Baseline,
): Promise<{ refitted?: Fit; verification: Verification }> {
  let refitted: Fit | undefined;
  for (let tries = 1; ; tries++) {
    const fit = refitted ?? calibrated;
    const known = rig.disturbances.length;
    const verification = await verify(rig, fit, baseline);
    const inDoubt = rig.disturbances.length > known || (tries === 1 && looksLikePhaseJump(verification));
    if (!inDoubt || tries === MAX_TRIES) return { refitted, verification };
    refitted = (await findResponses(rig, baseline, 'Finding the responses again')).fit;
  }
}

/** Switches RF off and on again, and tells whether the phases came back as they were. */
export async function phasesSurviveSwitching(rig: Rig, tracker: Tracker, model: ReadingModel): Promise<boolean> {
  await rig.setRf(() => false);
  await rig.setRf(() => true);
  const readings = await rig.readEach(
    scatteredPhasesDeg(rig.channels.length, SWITCH_TEST.readings, rig.readingIndex),
    'setup',
  );
  const innovations = readings.map((reading) => tracker.innovation(toSample(reading, model)));
  const leastShare = SWITCH_TEST.tolerance / Math.sqrt(rig.channels.length);
  const far = innovations.filter(
    ({ share, sigma }) => Math.abs(share) > Math.max(leastShare, SWITCH_TEST.sigmas * sigma),
  );
  // One may be interference.
  return far.length <= 1;
}
