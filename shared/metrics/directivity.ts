// The directivity of an array factor is that of the array with isotropic, uncoupled elements: |AF|² at the curve's
// peak over its mean on the whole sphere. A real element's own directivity is not in it.
import { type ArrayElement, arrayElements } from '../array/elements';
import { cutDirection, distance, dot, unitVector } from '../array/geometry';
import { extentM, lineAxis } from '../array/normal';
import type { Curve } from '../curves/curve';
import { cutFields } from '../curves/model-curves';
import { dbToPower, degToRad, powerToDb, wavelengthM, wavenumberRadPerM } from '../math/units';
import type { Plan } from '../plan/schema';
import type { Interval } from './lobe-intervals';
import { isArrayFactor } from './runs';

/** The closed form has a term for each pair of elements. */
const MOST_ELEMENTS = 1024;
/** Of the fastest ripple of |AF|². */
const LEAST_SAMPLES_PER_PERIOD = 2;

/** The mean of |AF|² on the sphere: Σₘ Σₙ Iₘ·Iₙ·cos(δₘ − δₙ)·sin(k·rₘₙ)/(k·rₘₙ). */
function meanPower(elements: readonly ArrayElement[], frequencyHz: number): number {
  const radPerM = wavenumberRadPerM(frequencyHz);
  let total = 0;
  for (const a of elements) {
    for (const b of elements) {
      const pathRad = radPerM * distance(a.positionM, b.positionM);
      const sinc = pathRad === 0 ? 1 : Math.sin(pathRad) / pathRad;
      total += a.amplitude * b.amplitude * Math.cos(degToRad(a.phaseDeg - b.phaseDeg)) * sinc;
    }
  }
  return total;
}

/** A line's pattern depends only on u, the cosine from its axis, so the mean on the sphere is ½∫|AF|²du from −1 to 1. */
function lineDirectivityDbi(plan: Plan, anglesDeg: readonly number[]): (levelsDb: Curve['levelsDb']) => number | null {
  const positionsM = arrayElements(plan).map(({ positionM }) => positionM);
  const axis = lineAxis(positionsM, wavelengthM(plan.frequencyHz) / 1000);
  if (!axis) return () => null;
  const widestStep = wavelengthM(plan.frequencyHz) / extentM(positionsM, axis) / LEAST_SAMPLES_PER_PERIOD;
  const cosines = anglesDeg.map((angleDeg) => dot(axis, unitVector(cutDirection(plan.sweep, angleDeg))));
  return (levelsDb) => {
    const samples = levelsDb
      .flatMap((levelDb, i) => (levelDb === null ? [] : [{ u: cosines[i], power: dbToPower(levelDb) }]))
      .sort((a, b) => a.u - b.u);
    if (samples.length < 2 || samples[0].u > -0.999 || samples[samples.length - 1].u < 0.999) return null;
    let area = 0;
    for (let i = 1; i < samples.length; i++) {
      const step = samples[i].u - samples[i - 1].u;
      if (step > Math.min(widestStep, 0.2)) return null;
      area += (step * (samples[i].power + samples[i - 1].power)) / 2;
    }
    return powerToDb(2 / area);
  };
}

/** Theory has it for any array. Another curve has it only for a line that was swept from one end of its axis to the other. */
export function directivity(curve: Curve, plan: Plan, peakDeg: number): { value: number; interval?: Interval } | null {
  if (!isArrayFactor(curve)) return null;
  const elements = arrayElements(plan);
  if (curve.kind === 'theory' && elements.length <= MOST_ELEMENTS) {
    const [field] = cutFields(plan, elements, [peakDeg]);
    return { value: powerToDb(field ** 2 / meanPower(elements, plan.frequencyHz)) };
  }
  const dbiOf = lineDirectivityDbi(plan, curve.anglesDeg);
  const value = dbiOf(curve.levelsDb);
  if (value === null) return null;
  const [low, high] = curve.band ? [dbiOf(curve.band.highDb), dbiOf(curve.band.lowDb)] : [null, null];
  return { value, interval: low === null || high === null ? undefined : [low, high] };
}
