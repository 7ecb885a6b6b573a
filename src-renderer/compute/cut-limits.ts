import type { ArrayElement } from '../../shared/array/elements';
import { FLOOR_DB, relativeDb } from '../../shared/curves/curve';
import { apertureM, cutFields, drawingAnglesDeg } from '../../shared/curves/model-curves';
import { formatNumber } from '../../shared/format';
import { maxOf } from '../../shared/math/statistics';
import { radToDeg, wavelengthM } from '../../shared/math/units';
import type { Plan } from '../../shared/plan/schema';

const SAME_PEAK_DB = 0.1;
/** A difference pattern peaks about 3 dB below the in-phase sum, and has missed nothing. */
const MISSED_BEAM_DB = 4;
const MIN_POINTS_PER_LOBE = 3;

/** What normalising and stepping would otherwise hide about a plan's cut. */
export interface CutLimits {
  /** Theory cancels right round the cut, so normalising it would only magnify rounding errors. */
  readonly inNull: boolean;
  readonly caveats: string[];
}

function stepCaveat({ frequencyHz, sweep }: Plan, elements: readonly ArrayElement[]): string | false {
  const lobeDeg = radToDeg(wavelengthM(frequencyHz) / apertureM(elements));
  return (
    sweep.stepDeg > lobeDeg / MIN_POINTS_PER_LOBE &&
    `Lobes may be as narrow as ${Number(lobeDeg.toPrecision(2))}°, so steps of ${sweep.stepDeg}° can miss their tops and nulls.`
  );
}

export function cutLimits(plan: Plan, elements: readonly ArrayElement[]): CutLimits {
  const anglesDeg = drawingAnglesDeg(plan, 'circle');
  const lastSweptDeg = maxOf(drawingAnglesDeg(plan, 'sweep'));
  const fields = Array.from(cutFields(plan, elements, anglesDeg));
  const peak = maxOf(fields);
  const inPhase = elements.reduce((sum, { amplitude }) => sum + amplitude, 0);
  const peakDb = relativeDb(peak, inPhase);
  if (peakDb === FLOOR_DB) {
    return { inNull: true, caveats: ['The whole cut lies in a null of theory. Change the cut or the drive.'] };
  }
  const sweptDb = relativeDb(maxOf(fields.filter((_, i) => anglesDeg[i] <= lastSweptDeg)), peak);
  const caveats = [
    peakDb < -MISSED_BEAM_DB &&
      `This cut may miss the main beam: theory’s 0 dB is ${formatNumber(-peakDb)} dB below all elements in phase.`,
    sweptDb < -SAME_PEAK_DB &&
      `Theory’s peak lies outside the swept sector, ${formatNumber(-sweptDb)} dB above anything in it. Each curve is normalised to its own peak.`,
    stepCaveat(plan, elements),
  ];
  return { inNull: false, caveats: caveats.filter((text) => text !== false) };
}
