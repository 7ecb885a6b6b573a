import { dot, unitVector, type Vector } from '../../shared/array/geometry';
import { maxOf, minOf } from '../../shared/math/statistics';

export type Point = readonly [xPx: number, yPx: number];

export interface Layout {
  /** About the middle of the drawing, y downwards. */
  readonly points: Point[];
  /** Where a unit vector of the array's space points in the drawing. */
  flatten(vector: Vector): Point;
  readonly widthM: number;
  readonly heightM: number;
}

const FLAT_M = 1e-9;
const spanOf = (values: readonly number[]): number => maxOf(values) - minOf(values);

/** The right and up of the view that shows the array face on, or an oblique one if it lies in no axis plane. */
function viewOf(positionsM: readonly Vector[]): readonly [Vector, Vector] {
  const [flatX, flatY, flatZ] = [0, 1, 2].map((axis) => spanOf(positionsM.map((position) => position[axis])) < FLAT_M);
  const [x, y, z]: Vector[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  if (flatZ) return [x, y];
  if (flatY) return [x, z];
  if (flatX) return [y, z];
  return [unitVector({ thetaDeg: 90, phiDeg: 25 }), unitVector({ thetaDeg: 30, phiDeg: 115 })];
}

/** The elements to scale, as large as fits a box. */
export function layoutOf(positionsM: readonly Vector[], widthPx: number, heightPx: number): Layout {
  const [right, up] = viewOf(positionsM);
  const flatten = (vector: Vector): Point => [dot(vector, right), -dot(vector, up)];
  const flat = positionsM.map(flatten);
  const [xs, ys] = [flat.map(([x]) => x), flat.map(([, y]) => y)];
  const [widthM, heightM] = [spanOf(xs), spanOf(ys)];
  const pxPerM = Math.min(widthPx / Math.max(widthM, FLAT_M), heightPx / Math.max(heightM, FLAT_M));
  const [middleX, middleY] = [minOf(xs) + widthM / 2, minOf(ys) + heightM / 2];
  return { points: flat.map(([x, y]) => [(x - middleX) * pxPerM, (y - middleY) * pxPerM]), flatten, widthM, heightM };
}

/** The distance between the closest pair. Among very many, neighbours in element order stand in for all pairs. */
export function closestPx(points: readonly Point[]): number {
  const reach = points.length > 256 ? 1 : points.length;
  return minOf(
    points.flatMap(([x, y], i) => points.slice(i + 1, i + 1 + reach).map(([u, v]) => Math.hypot(u - x, v - y))),
  );
}
