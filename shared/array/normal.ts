import { leastBy, maxOf, minOf } from '../math/statistics';
import { wavelengthM } from '../math/units';
import type { ArrayConfig } from '../plan/array-schema';
import { cross, type Direction, directionOf, dot, normalised, rejection, type Vector, X, Y, Z } from './geometry';

/** Elements within this many wavelengths of a plane lie in it. */
const FLAT_WAVELENGTHS = 0.05;

/** How far points reach along a unit vector. */
export function extentM(positionsM: readonly Vector[], along: Vector): number {
  const alongM = positionsM.map((positionM) => dot(positionM, along));
  return maxOf(alongM) - minOf(alongM);
}

const lengthOf = (vector: Vector): number => Math.hypot(...vector);
const longest = (vectors: readonly Vector[]): Vector => leastBy(vectors, (vector) => -lengthOf(vector));
const offsetsM = (positionsM: readonly Vector[]): Vector[] =>
  positionsM.map(([x, y, z]) => [x - positionsM[0][0], y - positionsM[0][1], z - positionsM[0][2]]);

/** The unit vector along which all the points lie, to within `toleranceM`, if they form a line. */
export function lineAxis(positionsM: readonly Vector[], toleranceM: number): Vector | undefined {
  const offsets = offsetsM(positionsM);
  if (lengthOf(longest(offsets)) <= toleranceM) return undefined;
  const axis = normalised(longest(offsets));
  return offsets.every((offset) => lengthOf(rejection(offset, axis)) <= toleranceM) ? axis : undefined;
}

function tableNormal(positionsM: readonly Vector[], flatM: number): Vector {
  const isFlat = (normal: Vector): boolean => extentM(positionsM, normal) <= flatM;
  // A line has many normals, of which +y is preferred, as for a line along x.
  const line = lineAxis(positionsM, flatM / 2);
  if (line) return isFlat(Y) ? Y : isFlat(X) ? X : normalised(rejection(Y, line));
  const square = [Y, X, Z].find(isFlat);
  if (square) return square;
  const offsets = offsetsM(positionsM);
  const tilted = normalised(longest(offsets.map((offset) => cross(longest(offsets), offset))));
  if (!isFlat(tilted)) return leastBy([Y, X, Z], (axis) => extentM(positionsM, axis));
  return leastBy(tilted, (part) => -Math.abs(part)) > 0 ? tilted : [-tilted[0], -tilted[1], -tilted[2]];
}

/** Broadside: the normal of the array's line or plane. A table that is not flat takes the axis on which it is thinnest. */
export function arrayNormal(array: ArrayConfig, frequencyHz: number): Direction {
  switch (array.kind) {
    case 'linear':
      return directionOf(Y);
    case 'grid':
      return directionOf({ xy: Z, xz: Y, yz: X }[array.plane]);
    case 'circular':
      return directionOf(Z);
    case 'custom': {
      const positionsM = array.elements.map(({ xM, yM, zM }): Vector => [xM, yM, zM]);
      return directionOf(tableNormal(positionsM, FLAT_WAVELENGTHS * wavelengthM(frequencyHz)));
    }
  }
}
