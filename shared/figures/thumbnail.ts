import type { Trace } from '../curves/sample';
import { defaultStyles } from '../curves/style';
import { maxOf, minOf } from '../math/statistics';
import { type Block, lineData, type Point, path } from './drawing';
import { heading } from './polar-frame';

const RANGE_DB = 40;
const ASPECT = 0.6;

/** A curve's polar outline with no axes, as large as fits. */
export function thumbnail({ anglesDeg, levelsDb }: Trace, fromTop: boolean, widthPt: number): Block {
  const points = levelsDb.flatMap((levelDb, i): Point[] => {
    if (levelDb === null) return [];
    const [radius, [x, y]] = [Math.max(0, 1 + levelDb / RANGE_DB), heading(fromTop, anglesDeg[i])];
    return [[radius * x, radius * y]];
  });
  const [xs, ys] = [0, 1].map((axis) => [0, ...points.map((point) => point[axis])]);
  const heightPt = ASPECT * widthPt;
  const scale = Math.min(widthPt / (maxOf(xs) - minOf(xs)), heightPt / (maxOf(ys) - minOf(ys)), widthPt);
  const placed = points.map(
    ([x, y]): Point => [
      widthPt / 2 + scale * (x - (maxOf(xs) + minOf(xs)) / 2),
      heightPt / 2 + scale * (y - (maxOf(ys) + minOf(ys)) / 2),
    ],
  );
  const [{ colour }] = defaultStyles(['measured']);
  return { heightPt, shapes: [path(lineData(placed), { stroke: colour, widthPt: widthPt / 60 })] };
}
