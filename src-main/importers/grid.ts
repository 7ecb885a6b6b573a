import { MAX_CUT_POINTS } from '../../shared/limits';
import { wrap360 } from '../../shared/math/units';
import type { PatternGrid } from '../../shared/patterns/imported';
import { cutShort, damaged, Refusal } from './refusal';

/** Directions in any order and any angle convention, each with one magnitude or four complex parts. */
export interface Samples extends Pick<PatternGrid, 'pole' | 'basis' | 'reversesAtPole' | 'values'> {
  readonly thetaDeg: Float64Array;
  readonly phiDeg: Float64Array;
}

/** Samples of Eθ and Eφ, or of a magnitude, in ordinary spherical angles. */
export const SPHERICAL_FIELDS = { pole: 'z', basis: 'theta-phi', reversesAtPole: true } as const;
export const SPHERICAL_TOTAL = { pole: 'z', basis: 'total', reversesAtPole: false } as const;

/** The distinct values of a column in ascending order, and which of them each row has. */
interface Axis {
  readonly values: number[];
  readonly indexes: Uint32Array;
}

/** Angles closer than a ten-thousandth of a degree are one. */
const tick = (angleDeg: number): number => Math.round(angleDeg * 1e4);

function axisOf(anglesDeg: ArrayLike<number>): Axis {
  const seen = new Map<number, number>();
  const indexes = new Uint32Array(anglesDeg.length);
  for (let row = 0; row < indexes.length; row++) {
    const key = tick(anglesDeg[row]) | 0;
    const known = seen.get(key);
    indexes[row] = known ?? seen.size;
    if (known === undefined) seen.set(key, seen.size);
  }
  const sorted = [...seen].sort(([a], [b]) => a - b);
  const ranks = new Uint32Array(sorted.length);
  for (const [rank, [, index]] of sorted.entries()) ranks[index] = rank;
  for (let row = 0; row < indexes.length; row++) indexes[row] = ranks[indexes[row]];
  return { values: sorted.map(([key]) => key / 1e4), indexes };
}

export function refuseLongCut(points: number): void {
  if (points <= MAX_CUT_POINTS) return;
  const [count, limit] = [points, MAX_CUT_POINTS].map((n) => n.toLocaleString('en'));
  throw new Refusal(`has a cut of ${count} points; the limit is ${limit}.`, 'Export it with a coarser step.');
}

function refuseWildAngles({ thetaDeg, phiDeg }: Samples, lines?: ArrayLike<number>): void {
  for (let row = 0; row < thetaDeg.length; row++) {
    if (Math.abs(thetaDeg[row]) <= 720 && Math.abs(phiDeg[row]) <= 720) continue;
    const cause = `${thetaDeg[row]}° and ${phiDeg[row]}° are no direction`;
    throw lines ? damaged(lines[row], cause) : new Refusal(`is damaged: ${cause}.`, 'Export it again.');
  }
}

/** Solvers write every pair of their angles once, so a hole or a repeat is damage. */
function refuseHoles(samples: Samples, theta: Axis, phi: Axis, lines: ArrayLike<number>): void {
  const height = theta.values.length;
  const rowAt = new Int32Array(height * phi.values.length).fill(-1);
  const size = samples.basis === 'total' ? 1 : 4;
  const valuesOf = (row: number): Float32Array => samples.values.subarray(row * size, (row + 1) * size);
  const name = (cell: number): string => `${theta.values[cell % height]}°, ${phi.values[Math.floor(cell / height)]}°`;
  const count = theta.indexes.length;
  for (let row = 0; row < count; row++) {
    const cell = phi.indexes[row] * height + theta.indexes[row];
    const earlier = rowAt[cell];
    if (earlier >= 0 && !agree(valuesOf(earlier), valuesOf(row))) {
      throw damaged(lines[row], `it repeats the direction ${name(cell)} of line ${lines[earlier]} with other values`);
    }
    rowAt[cell] = row;
  }
  // A cut through both poles gives each of them on one side only.
  const excused = (cell: number): boolean => phi.values.length === 2 && theta.values[cell % height] % 180 === 0;
  const hole = rowAt.findIndex((row, cell) => row < 0 && !excused(cell));
  if (hole < 0) return;
  const nearest = rowAt.subarray(0, hole).findLast((row) => row >= 0) ?? 0;
  const cause = `the row for the direction ${name(hole)} is missing`;
  const atEnd = nearest === count - 1 || rowAt.subarray(hole).find((row) => row >= 0) === count - 1;
  throw atEnd ? cutShort(lines[count - 1], cause) : damaged(lines[Math.min(nearest + 1, count - 1)], cause);
}

function agree(a: Float32Array, b: Float32Array): boolean {
  const size = Math.hypot(...a);
  return a.every((value, i) => Math.abs(value - b[i]) <= 0.01 * size);
}

/** A pole is one direction, so a value on one side of it also serves the other. */
function completePoles({ thetaDeg, phiDeg, values, basis, reversesAtPole }: PatternGrid): void {
  const size = basis === 'total' ? 1 : 4;
  const columns = new Map(Array.from(phiDeg, (angleDeg, j) => [tick(angleDeg), j]));
  for (const i of [0, thetaDeg.length - 1].filter((end) => thetaDeg[end] % 180 === 0)) {
    for (const [j, angleDeg] of phiDeg.entries()) {
      const opposite = columns.get(tick(wrap360(angleDeg + 180)));
      const to = (j * thetaDeg.length + i) * size;
      if (opposite === undefined || !Number.isNaN(values[to])) continue;
      const from = (opposite * thetaDeg.length + i) * size;
      for (let k = 0; k < size; k++) values[to + k] = reversesAtPole ? -values[from + k] : values[from + k];
    }
  }
}

/**
 * Folds samples onto θ in 0…180 and φ in [0, 360): (−θ, φ) is (θ, φ + 180°), where θ̂ and φ̂ point the other way.
 * Given the line of each row, it also insists that no row is missing or repeated.
 */
export function buildGrid(samples: Samples, lines?: ArrayLike<number>): PatternGrid {
  const { pole, basis, reversesAtPole } = samples;
  refuseWildAngles(samples, lines);
  const [theta, phi] = [axisOf(samples.thetaDeg), axisOf(samples.phiDeg)];
  const count = theta.indexes.length;
  refuseLongCut(Math.max(theta.values.length, phi.values.length));
  if (theta.values.length * phi.values.length > 8 * count + 4096) {
    throw new Refusal('has directions that form no grid of the two angles.', 'Export it with even steps in both.');
  }
  if (lines) refuseHoles(samples, theta, phi, lines);

  const farSide = theta.values.map((angleDeg) => wrap360(angleDeg) > 180 || angleDeg === -180);
  const foldedTheta = axisOf(theta.values.map((angleDeg) => Math.min(wrap360(angleDeg), 360 - wrap360(angleDeg))));
  const turns = [...new Set(farSide)].sort().map((far) => (far ? 180 : 0));
  const foldedPhi = axisOf(turns.flatMap((turn) => phi.values.map((angleDeg) => wrap360(angleDeg + turn))));
  const farOffset = (turns.length - 1) * phi.values.length;
  const height = foldedTheta.values.length;
  const size = basis === 'total' ? 1 : 4;
  const values = new Float32Array(height * foldedPhi.values.length * size).fill(Number.NaN);
  // Backwards, so that of two rows for one direction the first is kept.
  for (let row = count - 1; row >= 0; row--) {
    if (Number.isNaN(samples.values[row * size])) continue;
    const i = theta.indexes[row];
    const cell = foldedPhi.indexes[phi.indexes[row] + (farSide[i] ? farOffset : 0)] * height + foldedTheta.indexes[i];
    const sign = farSide[i] && reversesAtPole ? -1 : 1;
    for (let k = 0; k < size; k++) values[cell * size + k] = sign * samples.values[row * size + k];
  }
  const [thetaDeg, phiDeg] = [Float64Array.from(foldedTheta.values), Float64Array.from(foldedPhi.values)];
  const grid = { pole, basis, reversesAtPole, thetaDeg, phiDeg, values };
  completePoles(grid);
  return grid;
}
