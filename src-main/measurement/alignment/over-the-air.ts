import { fieldToDb } from '../../../shared/math/units';
import type { Singles } from '../checks/isolate';
import { notify } from '../context';
import { fieldOf } from '../estimation/probes';
import { eveningOffsetsDb } from '../rig/levels';
import type { Rig } from '../rig/rig';

/** Evens out the levels at the horn, and gives the offsets that did it. Phases come after, since levels move them. */
export async function evenLevels(
  rig: Rig,
  levelsDbm: readonly number[],
  singles: Singles | undefined,
): Promise<number[]> {
  const excessesDb = singles?.readings.map(({ powerDbm }, i) =>
    fieldToDb(fieldOf(powerDbm, singles.floorDbm) / rig.channels[i].amplitude),
  );
  const adjustable = rig.channels.every(({ generator }) => generator.setsLevel);
  const offsetsDb = excessesDb && adjustable ? eveningOffsetsDb(rig, levelsDbm, excessesDb) : undefined;
  if (!offsetsDb) {
    notify(rig.context, 'warning', 'This bench cannot even out the levels, so their errors stay in the curve.');
    return rig.channels.map(() => 0);
  }
  for (const [i, offsetDb] of offsetsDb.entries()) {
    if (offsetDb !== 0) await rig.setLevel(i, levelsDbm[i] + offsetDb);
  }
  return offsetsDb;
}
