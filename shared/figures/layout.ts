import { LabError } from '../problem';
import type { Lettering } from './axes';
import type { Chart } from './chart';
import { drawChart } from './draw-chart';
import { type Block, beside, type Drawing, gap, INK, moved, QUIET_INK, stacked } from './drawing';
import type { Figure } from './figure';
import { drawLegend } from './legend';
import { withoutHiddenBands } from './level-scale';
import { markMeanings } from './marks';
import { type FigureOptions, PT_PER_MM, presetOf } from './options';
import { inBlackAndWhite } from './pens';
import { drawPlot } from './plot';
import { type TextWidth, textLines } from './text';

const MARGIN_EM = 0.4;
const LEAST_PLOT_EM = { width: 20, height: 13 };
/** Keeps a circle from filling a whole page. */
const TALLEST_PLOT_EM = 32;

function heading(
  { title, subtitle }: Figure | Chart,
  widthPt: number,
  { sizePt, measure }: Lettering,
  colour: string,
): Block {
  const lines = [
    ...(title ? textLines(title, widthPt, { sizePt: 1.2 * sizePt, bold: true }, measure, 'middle') : []),
    ...(subtitle ? textLines(subtitle, widthPt, { sizePt, colour }, measure, 'middle') : []),
  ];
  return stacked(lines.length > 0 ? [...lines, gap(0.6 * sizePt)] : []);
}

/** The legend, then what the curves' marks mean. */
function footing(figure: Figure, widthPt: number, lettering: Lettering, colour: string): Block {
  const { sizePt, measure } = lettering;
  const meanings = markMeanings(figure.curves).flatMap((text) =>
    textLines(text, widthPt, { sizePt, colour }, measure, 'middle'),
  );
  const legend = [gap(0.5 * sizePt), drawLegend(figure, widthPt, lettering)];
  return stacked(meanings.length > 0 ? [...legend, gap(0.4 * sizePt), ...meanings] : legend);
}

const centred = (block: Block, heightPt: number): Block =>
  stacked([gap(Math.max(0, heightPt - block.heightPt) / 2), block, gap(Math.max(0, heightPt - block.heightPt) / 2)]);

/** The plot and its legend. They fill `heightPt` if it is given, and pass it only where they cannot fit. */
function body(figure: Figure, widthPt: number, heightPt: number | undefined, lettering: Lettering, ink: string): Block {
  const { sizePt } = lettering;
  const leastPt = LEAST_PLOT_EM.height * sizePt;
  const plotIn = (acrossPt: number, downPt: number): Block =>
    drawPlot(figure, { widthPt: acrossPt, heightPt: Math.max(leastPt, downPt) }, lettering);
  const below = footing(figure, widthPt, lettering, ink);
  if (heightPt === undefined) {
    const tallestPt =
      figure.view === 'rectangular' ? 0.62 * widthPt : Math.max(TALLEST_PLOT_EM * sizePt, 0.7 * widthPt);
    return stacked([plotIn(widthPt, tallestPt), below]);
  }
  const sidePt = 0.36 * widthPt;
  const wantsSide = figure.view === 'circle' || below.heightPt > 0.3 * heightPt;
  if (wantsSide && widthPt > 1.5 * heightPt && sidePt > 17 * sizePt) {
    const side = footing(figure, sidePt, lettering, ink);
    const plot = plotIn(widthPt - sidePt - sizePt, heightPt);
    if (side.heightPt <= heightPt) {
      return beside([
        [0, centred(plot, heightPt)],
        [widthPt - sidePt, centred(side, heightPt)],
      ]);
    }
  }
  return centred(stacked([plotIn(widthPt, heightPt - below.heightPt), below]), heightPt);
}

/** A figure as wide as a report's column, with a plot no taller than `plotHeightPt` and the legend below it. */
export function layOutInColumn(given: Figure, widthPt: number, plotHeightPt: number, lettering: Lettering): Block {
  const figure = withoutHiddenBands(given);
  return stacked([
    drawPlot(figure, { widthPt, heightPt: plotHeightPt }, lettering),
    footing(figure, widthPt, lettering, QUIET_INK),
  ]);
}

function checkAxes({ view, zoom, rangeDb, topDb = 0, scale }: Figure): void {
  if (view === 'rectangular' && zoom && !(zoom.toDeg > zoom.fromDeg && zoom.toDeg - zoom.fromDeg <= 360))
    throw new LabError('The angle axis must end above its start, and span at most 360°.');
  if (scale !== 'linear' && topDb <= -rangeDb) throw new LabError('The top of the level axis must lie above its foot.');
}

/** A size that was asked for is kept exactly or refused; text never shrinks, and a preset's own height may grow. */
export function layOutFigure(
  given: Figure | Chart,
  options: Omit<FigureOptions, 'format'>,
  measure: TextWidth,
): Drawing {
  const preset = presetOf(options);
  const { aspect } = preset;
  const { textPt: sizePt = preset.textPt, monochrome = preset.monochrome } = options;
  const { widthMm = preset.widthMm, heightMm = aspect && aspect * widthMm, showTitle = preset.showTitle } = options;
  const [lettering, ink, marginPt] = [{ sizePt, measure }, monochrome ? INK : QUIET_INK, MARGIN_EM * sizePt];
  const tooSmall = (side: string, leastPt: number): LabError =>
    new LabError(
      `The figure does not fit in that ${side} with ${sizePt} pt text.`,
      `Make the ${side} at least ${Math.ceil(leastPt / PT_PER_MM)} mm, or choose a preset with smaller text.`,
    );

  const widthPt = widthMm * PT_PER_MM;
  const innerPt = widthPt - 2 * marginPt;
  if (innerPt < LEAST_PLOT_EM.width * sizePt) throw tooSmall('width', LEAST_PLOT_EM.width * sizePt + 2 * marginPt);
  const top = stacked([gap(marginPt), showTitle ? heading(given, innerPt, lettering, ink) : gap(0)]);
  const roomPt = heightMm === undefined ? undefined : heightMm * PT_PER_MM - top.heightPt - marginPt;
  const plot = (figure: Figure): Block => {
    checkAxes(figure);
    return body(
      withoutHiddenBands(monochrome ? { ...figure, curves: inBlackAndWhite(figure.curves) } : figure),
      innerPt,
      roomPt,
      lettering,
      ink,
    );
  };
  const drawn =
    'panels' in given ? drawChart(given, { widthPt: innerPt, heightPt: roomPt, monochrome }, lettering) : plot(given);
  const whole = stacked([top, drawn, gap(marginPt)]);
  if (options.heightMm !== undefined && whole.heightPt > options.heightMm * PT_PER_MM + 1e-6) {
    throw tooSmall('height', whole.heightPt);
  }
  return { widthPt, heightPt: whole.heightPt, shapes: [moved(whole.shapes, [marginPt, 0])] };
}
