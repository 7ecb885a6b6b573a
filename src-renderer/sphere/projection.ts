import { type Direction, dot, unitVector, type Vector } from '../../shared/array/geometry';

/** Screen coordinates of a point, for a camera far away in a direction: right, up, and towards the viewer. */
export function projector({ thetaDeg, phiDeg }: Direction): (point: Vector) => Vector {
  const right = unitVector({ thetaDeg: 90, phiDeg: phiDeg + 90 });
  const up = unitVector({ thetaDeg: thetaDeg - 90, phiDeg });
  const towards = unitVector({ thetaDeg, phiDeg });
  return (point) => [dot(point, right), dot(point, up), dot(point, towards)];
}

export const scaled = ([x, y, z]: Vector, factor: number): Vector => [x * factor, y * factor, z * factor];

export const AXES: readonly (readonly [name: string, along: Vector])[] = [
  ['x', [1, 0, 0]],
  ['y', [0, 1, 0]],
  ['z', [0, 0, 1]],
];
