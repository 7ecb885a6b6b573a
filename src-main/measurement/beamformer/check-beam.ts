import type { Beam } from '../../../shared/beams/beam-table';
import { arrayChannels, type Calibrated, fieldAtHorn } from '../../../shared/beams/channels';
import type { BeamCheck } from '../../../shared/contract/beams';
import { relativeDb } from '../../../shared/curves/curve';
import { median, rms } from '../../../shared/math/statistics';
import { dbToField, degToRad, fieldToDb } from '../../../shared/math/units';
import { RunError } from '../context';
import { MOST_READS } from '../rig/interference';
import type { Rig } from '../rig/rig';
import { openReader } from './run';

/** Beyond its stated errors, a bench may drift by this share of each weight, and this share of the whole reading. */
const AGREES = { sigmas: 3, eachShare: 0.02, wholeShare: 0.01 };

/** Sends a beam's own values, as its firmware would, and reads what the horn gets of it. */
export async function checkBeam(rig: Rig, calibrated: Calibrated, beam: Beam, tableSigma: number): Promise<BeamCheck> {
  const { beamformer } = rig.bench.array;
  if (!beamformer) throw new RunError('This bench has no beamformer to set a beam on.');
  const settings = rig.channels.map(({ index }) => {
    const { phase, gain } = beamformer.channels[index];
    const [phaseValue, gainValue] = [beam.phases[index] ?? '', beam.gains?.[index] ?? undefined];
    const setting = {
      phase: phase.values.indexOf(phaseValue),
      gain: gainValue === undefined ? 0 : (gain?.values.indexOf(gainValue) ?? -1),
    };
    if (setting.phase >= 0 && setting.gain >= 0) return setting;
    const lacking = setting.phase < 0 ? `state ${phaseValue}` : `gain code ${gainValue}`;
    throw new RunError(
      `Channel ${index + 1} of this bench has no ${lacking}.`,
      'Use the bench that the session was measured on.',
    );
  });
  const reader = await openReader(rig, beamformer);
  await reader.start();
  const readings = await reader.readEach(new Array(MOST_READS).fill(settings), 'Reading the beam');
  const fields = readings.map((reading) => reader.fieldOf(reading));
  const read = median(fields);
  const { responses } = calibrated;
  const { field, perShare } = fieldAtHorn(calibrated, arrayChannels(calibrated), beam.settings);
  const responseShare =
    Math.SQRT2 * median(responses.elements.flatMap((element) => (element ? [degToRad(element.sigmaDeg)] : [])));
  const sigma = Math.hypot(
    perShare * Math.hypot(tableSigma, responseShare, AGREES.eachShare),
    field * AGREES.wholeShare,
    rms(fields.map((each) => each - read)),
  );
  return {
    angleDeg: beam.angleDeg,
    predictedDbm: fieldToDb(field),
    readDbm: fieldToDb(read),
    errorSignalDb: relativeDb(Math.abs(read - field), beam.peakField * dbToField(responses.referenceDbm)),
    agrees: Math.abs(read - field) <= AGREES.sigmas * sigma,
  };
}
