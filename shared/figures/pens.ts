import type { CurveStyle, Dash, StyledCurve } from '../curves/style';
import { circleData, INK, lineData, PAPER, type Paint, type PathShape, type Point, path, QUIET_INK } from './drawing';

/** In line widths. */
const DASHES: Readonly<Record<Dash, readonly number[] | undefined>> = {
  solid: undefined,
  dash: [4, 2],
  dot: [1.2, 1.4],
  dashdot: [5, 1.6, 1.2, 1.6],
  longdash: [8, 2.4],
  longdashdot: [9, 1.6, 1.2, 1.6, 1.2, 1.6],
};
const GREYS = [INK, '#808080', '#b0b0b0'];
const SPOT_RADIUS_EM = 0.27;

type LineSymbol = NonNullable<CurveStyle['symbol']>;

/** Corners on a circle of radius 1. A spot reading is an open circle, so a line's circle is filled. */
const CORNERS: Readonly<Record<Exclude<LineSymbol, 'circle'>, readonly Point[]>> = {
  square: [
    [-0.8, -0.8],
    [0.8, -0.8],
    [0.8, 0.8],
    [-0.8, 0.8],
  ],
  triangle: [
    [0, -1.15],
    [1, 0.65],
    [-1, 0.65],
  ],
  diamond: [
    [0, -1.2],
    [0.9, 0],
    [0, 1.2],
    [-0.9, 0],
  ],
};
const SYMBOLS: readonly LineSymbol[] = ['square', 'triangle', 'circle', 'diamond'];

export function linePaint({ colour, dash, weight = 1 }: CurveStyle, sizePt: number): Paint {
  const widthPt = 0.125 * sizePt;
  return { stroke: colour, widthPt: weight * widthPt, dashPt: DASHES[dash]?.map((length) => length * widthPt) };
}

export const bandPaint = (colour: string): Paint => ({ fill: colour, fillOpacity: 0.22 });

export const dots = (points: readonly Point[], radiusPt: number, paint: Paint, name?: string): PathShape =>
  path(points.map((point) => circleData(point, radiusPt)).join(''), paint, name);

export const spotMarks = (points: readonly Point[], colour: string, sizePt: number, name?: string): PathShape =>
  dots(points, SPOT_RADIUS_EM * sizePt, { stroke: colour, widthPt: 0.1 * sizePt, fill: PAPER }, name);

export function symbolMarks(points: readonly Point[], { colour, symbol }: CurveStyle, sizePt: number): PathShape {
  const radiusPt = SPOT_RADIUS_EM * sizePt;
  if (!symbol || symbol === 'circle') return dots(symbol ? points : [], 0.8 * radiusPt, { fill: colour });
  const outline = ([x, y]: Point): string =>
    `${lineData(CORNERS[symbol].map(([right, down]) => [x + radiusPt * right, y + radiusPt * down]))}Z`;
  return path(points.map(outline).join(''), { stroke: colour, widthPt: 0.07 * sizePt, fill: PAPER });
}

export const limitPaint = (sizePt: number): Paint => ({
  stroke: QUIET_INK,
  widthPt: 0.075 * sizePt,
});

/** Short strokes that lean from a limit's line into the side which the curve must keep out of. */
export function hatchData(from: Point, [outX, outY]: Point, sizePt: number): string {
  const reachPt = (0.3 * sizePt) / (Math.hypot(outX, outY) || 1);
  return lineData([from, [from[0] + reachPt * (outX - outY), from[1] + reachPt * (outY + outX)]]);
}

/** Small enough for the 64 states round a circle. */
export const pointMarks = (
  points: readonly Point[],
  marks: 'dots' | 'rings',
  colour: string,
  sizePt: number,
  name?: string,
): PathShape =>
  dots(points, 0.18 * sizePt, marks === 'dots' ? { fill: colour } : { stroke: colour, widthPt: 0.06 * sizePt }, name);

export function floorMarks(points: readonly Point[], colour: string, sizePt: number): PathShape {
  const armPt = 0.25 * sizePt;
  const strokes = points.flatMap(([x, y]) =>
    [-armPt, armPt].map((risePt) =>
      lineData([
        [x - armPt, y - risePt],
        [x + armPt, y + risePt],
      ]),
    ),
  );
  return path(strokes.join(''), { stroke: colour, widthPt: 0.08 * sizePt }, 'near the noise floor');
}

/**
 * Each line keeps its dash if that is free, else takes another; greys come only once the dashes run out. The solid line
 * is the heaviest, and each broken one after the first is thin and has a symbol.
 */
export function inBlackAndWhite(curves: readonly StyledCurve[]): StyledCurve[] {
  const dashes = Object.keys(DASHES) as Dash[];
  const lines = curves.filter(({ kind }) => kind !== 'spots');
  const keepers = lines.filter((curve) => lines.find(({ dash }) => dash === curve.dash) === curve);
  const others = lines.filter((curve) => !keepers.includes(curve));
  const spare = GREYS.flatMap((colour) => dashes.map((dash) => ({ colour, dash }))).filter(
    ({ colour, dash }) => colour !== INK || !keepers.some((keeper) => keeper.dash === dash),
  );
  const dashed = curves.map((curve) =>
    others.includes(curve) ? { ...curve, ...spare[others.indexOf(curve) % spare.length] } : { ...curve, colour: INK },
  );
  const broken = dashed.filter(({ kind, dash }) => kind !== 'spots' && dash !== 'solid');
  return dashed.map((curve) => {
    const place = broken.indexOf(curve);
    if (place < 0) return { ...curve, weight: lines.length > 2 ? 1.35 : 1 };
    return place === 0 ? curve : { ...curve, weight: 0.6, symbol: SYMBOLS[(place - 1) % SYMBOLS.length] };
  });
}
