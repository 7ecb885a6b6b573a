import { maxOf, rms } from '../../../shared/math/statistics';
import { fieldToDb, radToDeg } from '../../../shared/math/units';
import { amplitudesOf, type Estimate, phasesAt, predictedField } from '../estimation/estimate';
import type { Fit } from '../estimation/fit';
import { scatteredPhasesDeg, toProbe } from '../estimation/probes';
import type { Rig } from '../rig/rig';
import { type Groundwork, probeAll } from './survey';

export const RESIDUAL_DB = { good: 0.5, worst: 4 };
const MAX_TRIES = 4;
const SWITCH_TEST = { probes: 3, tolerance: 0.15 };

export interface Verification {
  /** With every element in phase at the horn: the highest that the receiver will see. */
  readonly peakDbm: number;
  /** The worst reading's distance from what the responses predict. */
  readonly residualDb: number;
  /** The same for the reading on a flank. */
  readonly flankDb: number;
}

/** Reads with all generators on: in phase, and on a flank, where a wrong phase shows most. */
async function verify(rig: Rig, estimate: Estimate, floorDbm?: number): Promise<Verification> {
  const inPhaseDeg = phasesAt(estimate, rig.clock).map((phaseRad) => -radToDeg(phaseRad));
  const flankDeg = inPhaseDeg.map((phaseDeg, i) => phaseDeg + (i % 2) * 110);
  const readings = await rig.probe([inPhaseDeg, flankDeg], 'setup', 'Verifying with all generators on');
  const errorsDb = readings
    .map((reading) => toProbe(reading, rig.signs, floorDbm))
    .map((probe) => Math.abs(fieldToDb(probe.field / predictedField(estimate, probe))));
  return { peakDbm: readings[0].powerDbm, residualDb: maxOf(errorsDb), flankDb: errorsDb[1] };
}

/** A jump of phase shows most on the flank. Compression shows most at the peak and, like noise, would come again. */
const looksUpset = ({ residualDb, flankDb }: Verification, { noiseDb }: Fit): boolean =>
  residualDb > RESIDUAL_DB.worst || (flankDb === residualDb && flankDb > Math.max(RESIDUAL_DB.good, 3 * noiseDb));

/** After a fault, which may have moved a phase, or a first result that is poor, it finds the responses again. */
export async function verifySteadily(
  rig: Rig,
  surveyed: Fit,
  groundwork: Groundwork,
): Promise<{ fit: Fit; verification: Verification }> {
  let fit = surveyed;
  for (let tries = 1; ; tries++) {
    const known = rig.disturbances.length;
    const verification = await verify(rig, fit.estimate, groundwork.floorDbm);
    const inDoubt = rig.disturbances.length > known || (tries === 1 && looksUpset(verification, fit));
    if (!inDoubt || tries === MAX_TRIES) return { fit, verification };
    ({ fit } = await probeAll(rig, groundwork, 'Finding the responses again'));
  }
}

/** Switches RF off and on again, and tells whether the phases came back as they were. */
export async function phasesSurviveSwitching(rig: Rig, estimate: Estimate, floorDbm?: number): Promise<boolean> {
  await rig.setRf(() => false);
  await rig.setRf(() => true);
  const readings = await rig.probe(scatteredPhasesDeg(rig.channels.length, SWITCH_TEST.probes, rig.clock), 'setup');
  const probes = readings.map((reading) => toProbe(reading, rig.signs, floorDbm));
  const error = rms(probes.map((probe) => probe.field - predictedField(estimate, probe)));
  return error <= SWITCH_TEST.tolerance * Math.hypot(...amplitudesOf(estimate));
}
