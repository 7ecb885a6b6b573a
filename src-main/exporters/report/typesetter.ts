import {
  type Block,
  beside,
  boxData,
  gap,
  INK,
  label,
  line,
  moved,
  path,
  QUIET_INK,
  stacked,
  type TextStyle,
} from '../../../shared/figures/drawing';
import { type TextWidth, textLines } from '../../../shared/figures/text';
import type { Verdict } from '../../../shared/plan/limits-schema';
import { COLUMN_HEIGHT_PT, COLUMN_PT, keptTogether, type Piece } from './flow';
import { LOGO_PT } from './logo';
import { type Table, tablePieces } from './table';

const BODY: TextStyle = { sizePt: 9.5 };
const SMALL: TextStyle = { sizePt: 8.5, colour: QUIET_INK };
const VERDICT_COLOURS: Readonly<Record<Verdict, readonly [ink: string, tint: string]>> = {
  pass: ['#14693c', '#e3f5ea'],
  fail: ['#b3151b', '#fde7e7'],
  undecided: ['#7a5800', '#fdf2d9'],
};

/** The report's kinds of paragraph. */
export class Typesetter {
  private figureCount = 0;

  constructor(readonly measure: TextWidth) {}

  /** `logo` is from `readLogo`. */
  title(text: string, subtitle: string, logo?: string): Piece[] {
    const { width: widthPt, height: heightPt } = LOGO_PT;
    const roomPt = logo ? COLUMN_PT - widthPt - 12 : COLUMN_PT;
    const lines = [
      ...textLines(subtitle, roomPt, { ...BODY, colour: QUIET_INK }, this.measure),
      ...textLines(text, roomPt, { sizePt: 18, bold: true }, this.measure),
    ];
    if (!logo) return [...lines, gap(8)];
    const picture = { kind: 'image', url: logo, at: [COLUMN_PT - widthPt, 0], widthPt, heightPt } as const;
    return [{ heightPt: 0, shapes: [picture] }, ...lines, gap(8 + Math.max(0, heightPt - stacked(lines).heightPt))];
  }

  verdict(verdict: Verdict, word: string, sentence: string): Piece[] {
    const [ink, tint] = VERDICT_COLOURS[verdict];
    const style = { sizePt: 16, bold: true, colour: ink };
    const shapes = [
      path(boxData([0, 0], [COLUMN_PT, 30]), { fill: tint, stroke: ink, widthPt: 1 }),
      label(word, [10, 15], style, 'start'),
      label(sentence, [24 + this.measure(word, style), 15], BODY, 'start'),
    ];
    return [{ heightPt: 30, shapes }, gap(6)];
  }

  heading(text: string): Piece[] {
    const rule = { heightPt: 7, shapes: [line([0, 1], [COLUMN_PT, 1], { stroke: INK, widthPt: 0.8 })] };
    return keptTogether([gap(10), ...this.lines(text, { sizePt: 12.5, bold: true }), rule]);
  }

  subheading(text: string): Piece[] {
    return keptTogether([gap(3), ...this.lines(text, { ...BODY, bold: true }), gap(2)]);
  }

  /** Never leaves a first or last line alone on a page. */
  paragraph(text: string, style = BODY): Piece[] {
    const lines = this.lines(text, style).map((block, i, { length }) => ({
      ...block,
      keepWithNext: length > 1 && (i === 0 || i === length - 2),
    }));
    return [...lines, gap(5)];
  }

  /** Small print that introduces what follows, and stays with it. */
  lead(text: string): Piece[] {
    return keptTogether(this.paragraph(text, SMALL));
  }

  /** A tinted box, for what the reader must not miss. */
  banner(text: string): Piece[] {
    const lines = textLines(text, COLUMN_PT - 16, BODY, this.measure).map((block) => beside([[9, block]]));
    // A box for each few lines, so that a very long one can still break.
    const parts = lines.flatMap((_, i) => (i % 20 === 0 ? [stacked([gap(4), ...lines.slice(i, i + 20), gap(4)])] : []));
    const boxes = parts.map(({ heightPt, shapes }) => {
      const tint = (widthPt: number, fill: string) => path(boxData([0, 0], [widthPt, heightPt]), { fill });
      return { heightPt, shapes: [tint(COLUMN_PT, '#fdf2d9'), tint(2.5, '#b98600'), ...shapes] };
    });
    return [...boxes, gap(5)];
  }

  table(table: Table): Piece[] {
    return tablePieces(table, this.measure);
  }

  /** A picture as wide as the column, numbered, and shrunk only if no page could hold it. */
  figure({ heightPt, shapes }: Block, caption: string): Piece[] {
    const scale = Math.min(1, (COLUMN_HEIGHT_PT - 130) / heightPt);
    const picture = {
      heightPt: heightPt * scale + 3,
      shapes: [moved(shapes, [(COLUMN_PT * (1 - scale)) / 2, 0], scale)],
    };
    this.figureCount += 1;
    return [...keptTogether([picture]), ...this.paragraph(`Figure ${this.figureCount}. ${caption}`, SMALL), gap(6)];
  }

  private lines(text: string, style: TextStyle): Block[] {
    return textLines(text, COLUMN_PT, style, this.measure);
  }
}
