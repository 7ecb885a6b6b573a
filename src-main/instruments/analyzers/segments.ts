import { range } from '../../../shared/math/range';

/** Cuts a sweep into as few pieces as hold it. They are of like size, so that none is left with a single point. */
export function segmentsOf(axisHz: readonly number[], mostPoints: number): number[][] {
  const count = Math.ceil(axisHz.length / mostPoints);
  const edge = (k: number): number => Math.floor((k * axisHz.length) / count);
  return range(count).map((k) => axisHz.slice(edge(k), edge(k + 1)));
}
