import { median } from '../../shared/math/statistics';

/** The distinct values of a column of angles in ascending order, and which of them each row has. */
export interface Axis {
  readonly values: number[];
  readonly indexes: Uint32Array;
}

/** Angles closer than a ten-thousandth of a degree are one. */
const TICKS_PER_DEG = 1e4;
const FEWEST_STEPS_PER_GAP = 20;

export const tick = (angleDeg: number): number => Math.round(angleDeg * TICKS_PER_DEG);

/** Numbers each row's angle in the order of first appearance. */
function numberAngles(anglesDeg: Float32Array, indexes: Uint32Array, seen: Map<number, number>): void {
  // In a regular table an angle is followed by the same one as last time, which saves looking it up.
  const followers: number[] = [];
  const firstDeg: number[] = [];
  let previous = 0;
  for (let row = 0; row < indexes.length; row++) {
    let index = row > 0 ? followers[previous] : -1;
    if (index < 0 || firstDeg[index] !== anglesDeg[row]) {
      const key = tick(anglesDeg[row]);
      index = seen.get(key) ?? seen.size;
      if (index === seen.size) {
        seen.set(key, index);
        followers.push(-1);
        firstDeg.push(anglesDeg[row]);
      }
      if (row > 0) followers[previous] = index;
    }
    indexes[row] = index;
    previous = index;
  }
}

function renumber(indexes: Uint32Array, ranks: Uint32Array): void {
  for (let row = 0; row < indexes.length; row++) indexes[row] = ranks[indexes[row]];
}

export function axisOf(anglesDeg: Float32Array): Axis {
  const seen = new Map<number, number>();
  const indexes = new Uint32Array(anglesDeg.length);
  numberAngles(anglesDeg, indexes, seen);
  const sorted = [...seen].sort(([a], [b]) => a - b);
  const ranks = new Uint32Array(sorted.length);
  for (const [rank, [, index]] of sorted.entries()) ranks[index] = rank;
  if (ranks.some((rank, index) => rank !== index)) renumber(indexes, ranks);
  return { values: sorted.map(([key]) => key / TICKS_PER_DEG), indexes };
}

/**
 * The first angle missing from an axis that is even but for a few gaps of one or two values, and the index before it.
 * A wider gap is the space between two sectors, and is drawn as a gap.
 */
export function skippedAngle({ values }: Axis): { angleDeg: number; after: number } | undefined {
  const stepsDeg = values.slice(1).map((angleDeg, i) => angleDeg - values[i]);
  if (stepsDeg.length < FEWEST_STEPS_PER_GAP) return undefined;
  const usualDeg = median(stepsDeg);
  const spans = (stepDeg: number, count: number): boolean => Math.abs(stepDeg / usualDeg - count) < 0.1;
  const odd = stepsDeg.filter((stepDeg) => !spans(stepDeg, 1));
  if (odd.length === 0 || odd.length * FEWEST_STEPS_PER_GAP > stepsDeg.length) return undefined;
  if (!odd.every((stepDeg) => spans(stepDeg, 2) || spans(stepDeg, 3))) return undefined;
  const after = stepsDeg.indexOf(odd[0]);
  return { angleDeg: tick(values[after] + usualDeg) / TICKS_PER_DEG, after };
}
