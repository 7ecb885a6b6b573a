import { type ArrayElement, arrayElements } from '../array/elements';
import { dot, unitVector } from '../array/geometry';
import { arrayNormal, extentM, lineAxis } from '../array/normal';
import { formatNumber } from '../format';
import { maxOf, sum } from '../math/statistics';
import { radToDeg, wavelengthM } from '../math/units';
import type { Plan } from '../plan/schema';
import { FLOOR_DB, relativeDb } from './curve';
import { apertureM, cutFields, drawingAnglesDeg } from './model-curves';

const SAME_PEAK_DB = 0.1;
/** A difference pattern peaks about 3 dB below the in-phase sum, and has missed nothing. */
const MISSED_BEAM_DB = 4;
const MIN_POINTS_PER_LOBE = 3;
const EDGE_ON_DEG = 75;
const IN_NULL = 'The whole cut lies in a null of theory. Change the cut or the drive.';

const narrowestLobeDeg = (frequencyHz: number, elements: readonly ArrayElement[]): number =>
  radToDeg(wavelengthM(frequencyHz) / apertureM(elements));

/** Whether the sweep's steps are fine enough to find the top of every lobe. */
export const resolvesLobes = (plan: Plan): boolean =>
  plan.sweep.stepDeg <= narrowestLobeDeg(plan.frequencyHz, arrayElements(plan)) / MIN_POINTS_PER_LOBE;

function stepCaveat(
  { frequencyHz, sweep }: Plan,
  elements: readonly ArrayElement[],
  drawnStepDeg: number,
): string | false {
  const lobeDeg = narrowestLobeDeg(frequencyHz, elements);
  if (drawnStepDeg > lobeDeg / MIN_POINTS_PER_LOBE)
    return `Lobes may be as narrow as ${Number(lobeDeg.toPrecision(2))}°, which is finer than even theory is drawn, so no lobe figure can be relied on.`;
  return (
    sweep.stepDeg > lobeDeg / MIN_POINTS_PER_LOBE &&
    `Lobes may be as narrow as ${Number(lobeDeg.toPrecision(2))}°, so steps of ${sweep.stepDeg}° can miss their tops and nulls.`
  );
}

/** A flat array's elements radiate little along its own plane, and a line's along its axis. */
function hornCaveat({ array, frequencyHz, horn }: Plan, elements: readonly ArrayElement[]): string | false {
  const positionsM = elements.map(({ positionM }) => positionM);
  const flatM = wavelengthM(frequencyHz) / 20;
  const [normal, towards] = [unitVector(arrayNormal(array, frequencyHz)), unitVector(horn)];
  // A ring of upright elements is meant to be seen from its own plane.
  if (array.kind === 'circular' || apertureM(elements) <= flatM || extentM(positionsM, normal) > flatM) return false;
  const axis = lineAxis(positionsM, flatM);
  const offDeg = radToDeg(
    axis
      ? Math.asin(Math.min(1, Math.abs(dot(axis, towards))))
      : Math.acos(Math.min(1, Math.abs(dot(normal, towards)))),
  );
  return (
    offDeg > EDGE_ON_DEG &&
    `The horn is ${formatNumber(offDeg, 0)}° from broadside, so it sees the array edge-on, where many elements radiate little.`
  );
}

/** Why a curve's 0 dB may not be the main beam. */
export function peakCaveats(plan: Plan): string[] {
  const elements = arrayElements(plan);
  const anglesDeg = drawingAnglesDeg(plan, 'circle');
  const lastSweptDeg = maxOf(drawingAnglesDeg(plan, 'sweep'));
  const fields = Array.from(cutFields(plan, elements, anglesDeg));
  const peak = maxOf(fields);
  const inPhase = sum(elements.map(({ amplitude }) => amplitude));
  const peakDb = relativeDb(peak, inPhase);
  if (peakDb === FLOOR_DB) return [IN_NULL];
  const sweptDb = relativeDb(maxOf(fields.filter((_, i) => anglesDeg[i] <= lastSweptDeg)), peak);
  const caveats = [
    peakDb < -MISSED_BEAM_DB &&
      `This cut may miss the main beam: theory’s 0 dB is ${formatNumber(-peakDb)} dB below all elements in phase.`,
    sweptDb < -SAME_PEAK_DB &&
      `Theory’s peak lies outside the swept sector, ${formatNumber(-sweptDb)} dB above anything in it. Each curve is normalised to its own peak.`,
  ];
  return caveats.filter((text) => text !== false);
}

/** What normalising and stepping would otherwise hide about a plan's cut. */
export function cutCaveats(plan: Plan): string[] {
  const ofPeak = peakCaveats(plan);
  if (ofPeak.includes(IN_NULL)) return ofPeak;
  const [elements, [firstDeg, secondDeg]] = [arrayElements(plan), drawingAnglesDeg(plan, 'circle')];
  const caveats = [...ofPeak, stepCaveat(plan, elements, secondDeg - firstDeg), hornCaveat(plan, elements)];
  return caveats.filter((text) => text !== false);
}
