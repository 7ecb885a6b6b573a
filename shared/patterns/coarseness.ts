import { arrayElements } from '../array/elements';
import { type Direction, distance } from '../array/geometry';
import { maxOf } from '../math/statistics';
import { degToRad, wavenumberRadPerM, wrap180 } from '../math/units';
import type { Plan } from '../plan/schema';
import { fold } from './grid-sampler';
import type { Radiating } from './imported';
import { stencilsOn } from './stencil';

/** Beyond this, even one element's pattern can change unseen between samples. */
const WIDEST_SAFE_STEP_DEG = 15;
/** Interpolation holds while the fastest ripple has over four samples to a cycle. */
const MOST_RAD_PER_STEP = 1.4;

/** The widest step that lies round any of the angles. An angle that is a sample has none. */
function widestStepDeg(axisDeg: Float64Array, anglesDeg: readonly number[]): number {
  const stencilAt = stencilsOn(axisDeg, 1);
  return maxOf(
    anglesDeg.map((angleDeg) => {
      const [below, above = below] = stencilAt(angleDeg)?.indexes ?? [0];
      return Math.abs(wrap180(axisDeg[above] - axisDeg[below]));
    }),
  );
}

/** A warning if the curve is interpolated across steps too wide to show this array's lobes. */
export function coarseWarning(plan: Plan, name: string, item: Radiating, directions: readonly Direction[]): string[] {
  if (item.kind !== 'pattern' || item.grid.pole !== 'z' || item.plane) return [];
  const folded = directions.map(fold);
  const stepDeg = Math.max(
    widestStepDeg(
      item.grid.thetaDeg,
      folded.map(({ thetaDeg }) => thetaDeg),
    ),
    widestStepDeg(
      item.grid.phiDeg,
      folded.map(({ phiDeg }) => phiDeg),
    ),
  );
  // Only a whole array's file ripples with the array's size. Power ripples twice as fast as a complex field.
  const positionsM = item.role === 'array' ? arrayElements(plan).map(({ positionM }) => positionM) : [];
  const sizeM = maxOf([0, ...positionsM.map((positionM) => distance(positionM, positionsM[0]))]);
  const rippleRad = wavenumberRadPerM(plan.frequencyHz) * sizeM * (item.grid.basis === 'total' ? 1 : 0.5);
  if (stepDeg <= WIDEST_SAFE_STEP_DEG && rippleRad * degToRad(stepDeg) <= MOST_RAD_PER_STEP) return [];
  const step = `${Number(stepDeg.toFixed(2))}°`;
  return [
    `${name} has steps of ${step}, too coarse for this array: between them the curve is unreliable. Export finer steps.`,
  ];
}
