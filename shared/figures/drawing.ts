import { maxOf } from '../math/statistics';

/** In points, with y running down the page. */
export type Point = readonly [x: number, y: number];

export interface Paint {
  readonly stroke?: string;
  readonly widthPt?: number;
  readonly dashPt?: readonly number[];
  readonly fill?: string;
  readonly fillOpacity?: number;
}

export interface PathShape extends Paint {
  readonly kind: 'path';
  /** SVG path data. */
  readonly d: string;
  /** What it shows, for someone who edits the SVG. */
  readonly name?: string;
}

export interface TextStyle {
  readonly sizePt: number;
  readonly bold?: boolean;
  readonly colour?: string;
}

/** One line, anchored on its baseline. */
export interface TextShape extends TextStyle {
  readonly kind: 'text';
  readonly text: string;
  readonly at: Point;
  readonly anchor: 'start' | 'middle' | 'end';
  /** Reads from bottom to top. */
  readonly upwards?: boolean;
}

interface GroupShape {
  readonly kind: 'group';
  readonly at: Point;
  readonly scale: number;
  readonly shapes: readonly Shape[];
}

export interface ImageShape {
  readonly kind: 'image';
  /** A PNG, as a data URL. */
  readonly url: string;
  readonly at: Point;
  readonly widthPt: number;
  readonly heightPt: number;
}

export type Shape = PathShape | TextShape | ImageShape | GroupShape;

/** Shapes in a box of a known height, whose top left corner is the origin. */
export interface Block {
  readonly heightPt: number;
  readonly shapes: readonly Shape[];
}

/** A whole figure or page. SVG, PDF and PNG are all made from this, so they cannot differ. */
export interface Drawing extends Block {
  readonly widthPt: number;
}

export const INK = '#000000';
export const QUIET_INK = '#4a4a4a';
export const PAPER = '#ffffff';
export const GRID = '#cfcfcf';

export const rounded = (lengthPt: number): number => Math.round(lengthPt * 100) / 100 + 0;

export const lineData = (points: readonly Point[]): string =>
  points.map(([x, y], i) => `${i === 0 ? 'M' : 'L'}${rounded(x)} ${rounded(y)}`).join('');

export const boxData = ([left, top]: Point, [right, bottom]: Point): string =>
  `${lineData([
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ])}Z`;

export function circleData([x, y]: Point, radiusPt: number): string {
  const halfTo = (toX: number): string =>
    `A${rounded(radiusPt)} ${rounded(radiusPt)} 0 1 0 ${rounded(toX)} ${rounded(y)}`;
  return `${lineData([[x - radiusPt, y]])}${halfTo(x + radiusPt)}${halfTo(x - radiusPt)}Z`;
}

export const path = (d: string, paint: Paint, name?: string): PathShape => ({ kind: 'path', d, ...paint, name });

export const line = (from: Point, to: Point, paint: Paint): PathShape => path(lineData([from, to]), paint);

/** Text whose capitals are centred on the height of `at`. */
export const label = (text: string, [x, y]: Point, style: TextStyle, anchor: TextShape['anchor']): TextShape => ({
  kind: 'text',
  text,
  at: [x, y + 0.36 * style.sizePt],
  anchor,
  ...style,
});

export const moved = (shapes: readonly Shape[], at: Point, scale = 1): Shape => ({ kind: 'group', at, scale, shapes });

export const gap = (heightPt: number): Block => ({ heightPt, shapes: [] });

export function stacked(blocks: readonly Block[]): Block {
  let heightPt = 0;
  const shapes = blocks.flatMap((block) => {
    const topPt = heightPt;
    heightPt += block.heightPt;
    return block.shapes.length > 0 ? [moved(block.shapes, [0, topPt])] : [];
  });
  return { heightPt, shapes };
}

/** Blocks side by side, each at its own distance from the left. */
export const beside = (parts: readonly (readonly [leftPt: number, block: Block])[]): Block => ({
  heightPt: maxOf([0, ...parts.map(([, block]) => block.heightPt)]),
  shapes: parts.map(([leftPt, block]) => moved(block.shapes, [leftPt, 0])),
});

/** Every line of text, at its place and size on the page. */
export function textsIn(shapes: readonly Shape[]): TextShape[] {
  return shapes.flatMap((shape) => {
    if (shape.kind !== 'group') return shape.kind === 'text' ? [shape] : [];
    const { at, scale } = shape;
    return textsIn(shape.shapes).map((text) => ({
      ...text,
      at: [at[0] + scale * text.at[0], at[1] + scale * text.at[1]],
      sizePt: scale * text.sizePt,
    }));
  });
}
