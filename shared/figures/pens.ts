import type { CurveStyle, Dash, StyledCurve } from '../curves/style';
import { circleData, INK, lineData, PAPER, type Paint, type PathShape, type Point, path } from './drawing';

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

export function linePaint({ colour, dash }: CurveStyle, sizePt: number): Paint {
  const widthPt = 0.125 * sizePt;
  return { stroke: colour, widthPt, dashPt: DASHES[dash]?.map((length) => length * widthPt) };
}

export const bandPaint = (colour: string): Paint => ({ fill: colour, fillOpacity: 0.22 });

export const dots = (points: readonly Point[], radiusPt: number, paint: Paint, name?: string): PathShape =>
  path(points.map((point) => circleData(point, radiusPt)).join(''), paint, name);

export const spotMarks = (points: readonly Point[], colour: string, sizePt: number, name?: string): PathShape =>
  dots(points, SPOT_RADIUS_EM * sizePt, { stroke: colour, widthPt: 0.1 * sizePt, fill: PAPER }, name);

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

/** Each line keeps its dash if that is free, else takes another; greys come only once the dashes run out. */
export function inBlackAndWhite(curves: readonly StyledCurve[]): StyledCurve[] {
  const dashes = Object.keys(DASHES) as Dash[];
  const lines = curves.filter(({ kind }) => kind !== 'spots');
  const keepers = lines.filter((curve) => lines.find(({ dash }) => dash === curve.dash) === curve);
  const others = lines.filter((curve) => !keepers.includes(curve));
  const spare = GREYS.flatMap((colour) => dashes.map((dash) => ({ colour, dash }))).filter(
    ({ colour, dash }) => colour !== INK || !keepers.some((keeper) => keeper.dash === dash),
  );
  return curves.map((curve) =>
    others.includes(curve) ? { ...curve, ...spare[others.indexOf(curve) % spare.length] } : { ...curve, colour: INK },
  );
}
