import { formatNumber } from '../../../shared/format';
import { circularMeanDeg, maxOf, rms } from '../../../shared/math/statistics';
import { wrap180 } from '../../../shared/math/units';
import type { Responses } from '../../../shared/session/records';
import { notify, VoidAlignment } from '../context';
import type { Rig } from '../rig/rig';
import { fromFirstDeg, storedPhasesDeg } from './held';

const MOVED_DEG = { notable: 3, void: 15 };
/** RMS. Few arrays are built this badly, and generators that were never aligned nearly always scatter more. */
const SCATTERED_DEG = 35;

/** A reset that left the frequency as it was shows only as a change in the element phases. */
export function assertStillAligned(rig: Rig, heldDeg: readonly number[], stored: Responses): void {
  const storedDeg = storedPhasesDeg(rig, stored);
  const movesDeg = fromFirstDeg(heldDeg).map((phaseDeg, i) => Math.abs(wrap180(phaseDeg - storedDeg[i])));
  const worstDeg = maxOf(movesDeg);
  const { index } = rig.channels[movesDeg.indexOf(worstDeg)];
  const moved = `The phase of element ${index + 1} has moved by ${formatNumber(worstDeg, 0)}° since the saved alignment`;
  if (worstDeg > MOVED_DEG.void) throw new VoidAlignment(`${moved}, so that alignment is void.`, 'Align again.');
  if (worstDeg > MOVED_DEG.notable) {
    notify(rig.context, 'warning', `${moved}. Unless the array was changed, that is drift, and it is in the curve.`);
  }
}

/** With nothing to compare them with, wrong offsets look exactly like a bad array. */
export function warnIfScattered(rig: Rig, heldDeg: readonly number[]): void {
  const centreDeg = circularMeanDeg(heldDeg);
  const scatterDeg = rms(heldDeg.map((phaseDeg) => wrap180(phaseDeg - centreDeg)));
  if (scatterDeg <= SCATTERED_DEG) return;
  notify(
    rig.context,
    'warning',
    `The elements’ phases scatter by ${formatNumber(scatterDeg, 0)}° rms. Unless the array is that far off, the generators are not aligned and the curve is arbitrary.`,
  );
}
