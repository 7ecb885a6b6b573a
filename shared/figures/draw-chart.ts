import { dashSchema } from '../curves/style';
import { sum } from '../math/statistics';
import { ACROSS_AXIS_HEIGHT_EM, type Axis, edgePaint, type Frame, type Lettering, rectangularFrame } from './axes';
import type { Chart, ChartLine, Panel } from './chart';
import {
  type Block,
  beside,
  boxData,
  gap,
  INK,
  lineData,
  type Point,
  path,
  QUIET_INK,
  type Shape,
  stacked,
} from './drawing';
import { keyColumns, lineKey, markKey } from './legend';
import { COLOUR_BAR_EM, colourBar, mapShapes } from './level-map';
import { linePaint, pointMarks } from './pens';
import { textLines } from './text';

/** More lines than this cannot be told apart by a legend. */
const MAX_KEYS = 16;
const LEAST_PANEL_EM = 8;
const TINT = { fill: '#8a8a8a', fillOpacity: 0.28 };

/** Where a panel's axes lie in the drawing. */
export interface PanelBox {
  readonly topLeft: Point;
  readonly bottomRight: Point;
}

export interface DrawnChart extends Block {
  readonly boxes: readonly PanelBox[];
}

export interface ChartSize {
  readonly widthPt: number;
  /** Without it, the height suits the panels. */
  readonly heightPt?: number;
  readonly monochrome?: boolean;
}

const within = ({ from, to }: Axis, value: number): number => Math.min(to, Math.max(from, value));

function linePath(own: ChartLine, { upward }: Panel, frame: Frame, sizePt: number): Shape {
  const runs: Point[][] = [[]];
  own.y.forEach((y, i) => {
    if (y === null) runs.push([]);
    else runs[runs.length - 1].push(frame.place(own.x[i], within(upward, y)));
  });
  if (own.marks) return pointMarks(runs.flat(), own.marks, own.colour, sizePt, own.name);
  return path(runs.map(lineData).join(''), linePaint(own, own.thin ? sizePt / 2 : sizePt), own.name);
}

function frameOf({ across, upward, square }: Panel, widthPt: number, heightPt: number, lettering: Lettering): Frame {
  const frame = rectangularFrame(across, upward, { widthPt, heightPt }, lettering);
  if (!square) return frame;
  const [[left, top], [right, bottom]] = [frame.place(across.from, upward.to), frame.place(across.to, upward.from)];
  const widerPt = right - left - (bottom - top);
  const size = { widthPt: widthPt - Math.max(0, widerPt), heightPt: heightPt + Math.min(0, widerPt) };
  return rectangularFrame(across, upward, size, lettering);
}

function drawPanel(
  panel: Panel,
  widthPt: number,
  heightPt: number,
  lettering: Lettering,
  monochrome: boolean,
): Block & PanelBox {
  const { across, upward, map, lines, tinted } = panel;
  const { sizePt } = lettering;
  const frame = frameOf(panel, widthPt - (map ? COLOUR_BAR_EM * sizePt : 0), heightPt, lettering);
  const [topLeft, bottomRight] = [frame.place(across.from, upward.to), frame.place(across.to, upward.from)];
  const tints = tinted.map(({ axis, from, to }) => {
    const [x, y] = axis === 'across' ? [{ from, to }, upward] : [across, { from, to }];
    const corner = (end: 'from' | 'to'): Point => frame.place(within(across, x[end]), within(upward, y[end]));
    return path(boxData(corner('from'), corner('to')), map ? { ...TINT, fillOpacity: 0.55 } : TINT);
  });
  const shapes = [
    ...frame.shapes,
    ...(map
      ? [
          ...mapShapes(map, frame, monochrome),
          ...colourBar(map.rangeDb, [bottomRight[0] + 1.4 * sizePt, topLeft[1]], bottomRight[1], lettering, monochrome),
        ]
      : []),
    ...tints,
    ...lines.map((own) => linePath(own, panel, frame, sizePt)),
    path(boxData(topLeft, bottomRight), edgePaint(lettering)),
  ];
  return { heightPt, shapes, topLeft, bottomRight };
}

/** A square panel takes no more width than it needs. */
function drawRow(
  panels: readonly Panel[],
  { widthPt, heightPt, monochrome }: Required<ChartSize>,
  lettering: Lettering,
): DrawnChart {
  const squarePt = Math.min(widthPt / panels.length, heightPt + 2 * lettering.sizePt);
  const squares = panels.filter(({ square }) => square).length;
  const widthsPt = panels.map(({ square }) =>
    square ? squarePt : (widthPt - squares * squarePt) / (panels.length - squares),
  );
  const leftPt = (i: number): number => sum(widthsPt.slice(0, i));
  const drawn = panels.map((panel, i) => drawPanel(panel, widthsPt[i], heightPt, lettering, monochrome));
  const shifted = ([x, y]: Point, i: number): Point => [x + leftPt(i), y];
  return {
    ...beside(drawn.map((block, i) => [leftPt(i), block])),
    boxes: drawn.map(({ topLeft, bottomRight }, i) => ({
      topLeft: shifted(topLeft, i),
      bottomRight: shifted(bottomRight, i),
    })),
  };
}

function inBlack({ panels, ...chart }: Chart): Chart {
  const dashes = dashSchema.options;
  const restyled = (lines: readonly ChartLine[]): ChartLine[] => {
    const names = [...new Set(lines.map(({ name }) => name))];
    return lines.map((own) => {
      const i = names.indexOf(own.name);
      return { ...own, colour: i < dashes.length ? INK : '#808080', dash: dashes[i % dashes.length] };
    });
  };
  return { ...chart, panels: panels.map((panel) => ({ ...panel, lines: restyled(panel.lines) })) };
}

/** The panels, then their legend and the notes. */
export function drawChart(
  given: Chart,
  { widthPt, heightPt, monochrome = false }: ChartSize,
  lettering: Lettering,
): DrawnChart {
  const { panels, notes, sideBySide } = monochrome ? inBlack(given) : given;
  const { sizePt, measure } = lettering;
  const named = [...new Map(panels.flatMap(({ lines }) => lines.map((own) => [own.name, own]))).values()];
  const keys =
    named.length > MAX_KEYS
      ? []
      : named.map((own) =>
          own.marks ? markKey(own.name, own.marks, own.colour, sizePt) : lineKey(own.name, own, sizePt),
        );
  const footing = stacked([
    keyColumns(keys, widthPt, lettering),
    gap(0.3 * sizePt),
    ...notes.flatMap((note) =>
      textLines(note, widthPt, { sizePt, colour: monochrome ? INK : QUIET_INK }, measure, 'middle'),
    ),
  ]);
  if (sideBySide) {
    const downPt = heightPt === undefined ? (0.92 * widthPt) / panels.length : heightPt - footing.heightPt;
    const row = drawRow(
      panels,
      { widthPt, heightPt: Math.max(LEAST_PANEL_EM * sizePt, downPt), monochrome },
      lettering,
    );
    return { ...stacked([row, footing]), boxes: row.boxes };
  }
  const naturalPt = panels.length === 1 ? 0.62 * widthPt : 0.24 * widthPt + ACROSS_AXIS_HEIGHT_EM * sizePt;
  const eachPt = Math.max(
    LEAST_PANEL_EM * sizePt,
    heightPt === undefined ? naturalPt : (heightPt - footing.heightPt) / panels.length,
  );
  const drawn = panels.map((panel) => drawPanel(panel, widthPt, eachPt, lettering, monochrome));
  const lowered = ([x, y]: Point, i: number): Point => [x, y + i * eachPt];
  return {
    ...stacked([...drawn, footing]),
    boxes: drawn.map(({ topLeft, bottomRight }, i) => ({
      topLeft: lowered(topLeft, i),
      bottomRight: lowered(bottomRight, i),
    })),
  };
}
