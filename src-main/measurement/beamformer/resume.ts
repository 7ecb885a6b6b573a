import { formatNumber } from '../../../shared/format';
import { circularMeanDeg } from '../../../shared/math/statistics';
import { dbToField, wrap180 } from '../../../shared/math/units';
import { notify, now, RunError } from '../context';
import { type Calibration, type Characterised, findResponses, offsetsOf, responsesOf } from './calibrate';
import type { StateReader } from './reader';

/** Beyond these and the responses' own errors, it is no longer the bench that the run began on. */
const MOVED = { gainDb: 1, phaseDeg: 5, sigmas: 4 };
const REMEDY = 'Put the bench back as it was and continue, or start a new measurement.';

/** Finds the responses again with the session's own tables. Over the air it realigns; otherwise nothing may have moved. */
export async function continueFrom(
  reader: StateReader,
  stored: Calibration,
): Promise<{ found: Characterised; calibration: Calibration }> {
  const { rig, lists } = reader;
  const { states, responses } = stored;
  const channels = rig.channels.map(({ index }, i) => {
    const tables = states.channels[index];
    const isSame = (part: 'phase' | 'gain'): boolean =>
      String(tables?.[part]?.values) === String(lists[i][part]?.values);
    if (tables && isSame('phase') && isSame('gain')) return tables;
    throw new RunError(`Channel ${index + 1} now has other states than when the run began.`, REMEDY);
  });
  await reader.start();
  const found = { ...(await findResponses(reader, channels)), tableSigma: states.tableSigma };
  const realigns = rig.plan.alignment.method === 'over-the-air';
  const alignment = realigns
    ? { ...stored.alignment, offsetsDeg: offsetsOf(rig, found, states).offsetsDeg }
    : stored.alignment;
  const again = responsesOf(rig, found, { ...stored, alignment }, { noiseDb: 0, stateSigma: states.tableSigma });
  const changes = rig.channels.flatMap(({ index }, i) => {
    const [before, after] = [responses.elements[index], again.elements[index]];
    if (!before || !after || channels[i].dead) return [];
    const gainDb = after.gainDb + again.referenceDbm - before.gainDb - responses.referenceDbm;
    return [{ index, gainDb, phaseDeg: after.phaseDeg - before.phaseDeg, before, after }];
  });
  const commonDeg = circularMeanDeg(
    changes.map(({ phaseDeg }) => phaseDeg),
    changes.map(({ after }) => dbToField(after.gainDb)),
  );
  // Powers cannot say which of two elements is the stronger.
  const knowsLevels = reader.isComplex || channels.length > 2;
  for (const { index, gainDb, phaseDeg, before, after } of changes) {
    const movedDeg = Math.abs(wrap180(phaseDeg - commonDeg));
    const change =
      knowsLevels && Math.abs(gainDb) > MOVED.gainDb + MOVED.sigmas * Math.hypot(before.sigmaDb, after.sigmaDb)
        ? `now reads ${formatNumber(Math.abs(gainDb))} dB ${gainDb > 0 ? 'higher' : 'lower'} than before`
        : movedDeg > MOVED.phaseDeg + MOVED.sigmas * Math.hypot(before.sigmaDeg, after.sigmaDeg) &&
          `has moved by ${formatNumber(movedDeg, 0)}° against the others`;
    if (change)
      throw new RunError(`Element ${index + 1} ${change}, so new readings would not match the earlier ones.`, REMEDY);
  }
  if (realigns) rig.hooks.record({ type: 'alignment', time: now(), ...alignment });
  notify(rig.hooks, 'info', 'Continued with the stored states, after finding the element responses again.');
  return { found, calibration: { ...stored, alignment } };
}
