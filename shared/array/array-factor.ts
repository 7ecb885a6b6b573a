import { degToRad, wavenumberRadPerM } from '../math/units';
import type { ArrayElement } from './elements';
import { type Direction, unitVector } from './geometry';

const TABLE_SIZE = 1024;
const TABLE_STEP_RAD = (2 * Math.PI) / TABLE_SIZE;
const COS = Float64Array.from({ length: TABLE_SIZE }, (_, i) => Math.cos(i * TABLE_STEP_RAD));
const SIN = Float64Array.from({ length: TABLE_SIZE }, (_, i) => Math.sin(i * TABLE_STEP_RAD));

/**
 * |AF| = |Σ Iₙ·exp(j(k·rₙ·û + δₙ))| in each direction, not normalised. Time goes as exp(+jωt).
 *
 * Each exponential is the nearest table entry turned on by a short series, which is good to 1e-14 and several
 * times faster than Math.sin and Math.cos.
 */
export function arrayFactor(
  elements: readonly ArrayElement[],
  frequencyHz: number,
  directions: readonly Direction[],
): Float64Array {
  const stepsPerM = wavenumberRadPerM(frequencyHz) / TABLE_STEP_RAD;
  const packed = Float64Array.from(
    elements.flatMap(({ positionM: [x, y, z], amplitude, phaseDeg }) => [
      x * stepsPerM,
      y * stepsPerM,
      z * stepsPerM,
      degToRad(phaseDeg) / TABLE_STEP_RAD,
      amplitude,
    ]),
  );
  return Float64Array.from(directions, (direction) => magnitudeAlong(packed, ...unitVector(direction)));
}

function magnitudeAlong(packed: Float64Array, ux: number, uy: number, uz: number): number {
  let re = 0;
  let im = 0;
  for (let i = 0; i < packed.length; i += 5) {
    const steps = packed[i] * ux + packed[i + 1] * uy + packed[i + 2] * uz + packed[i + 3];
    const nearest = Math.floor(steps + 0.5);
    const restRad = (steps - nearest) * TABLE_STEP_RAD;
    const squared = restRad * restRad;
    const cos = packed[i + 4] * (1 - squared * (0.5 - squared * (1 / 24)));
    const sin = packed[i + 4] * restRad * (1 - squared * (1 / 6));
    const entry = nearest & (TABLE_SIZE - 1);
    re += COS[entry] * cos - SIN[entry] * sin;
    im += SIN[entry] * cos + COS[entry] * sin;
  }
  return Math.sqrt(re * re + im * im);
}
