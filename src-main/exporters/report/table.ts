import { type Block, beside, GRID, gap, INK, line, stacked, type TextStyle } from '../../../shared/figures/drawing';
import { printable, type TextWidth, textLines } from '../../../shared/figures/text';
import { range } from '../../../shared/math/range';
import { maxOf, sum } from '../../../shared/math/statistics';
import { COLUMN_PT, keptTogether, type Piece } from './flow';

const SIZE_PT = 8.5;
const GUTTER_PT = 9;
const PADDING_PT = 2.2;
/** A table this short is never split between pages. */
const SHORT_ROWS = 10;

export interface Table {
  /** Without a header, the first column is the bold one. */
  readonly header?: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Columns from this one on hold numbers, and are set to the right. */
  readonly numbersFrom?: number;
}

/** Narrow columns keep their width, and the wide ones share what is left. */
function fitted(wantedPt: readonly number[], roomPt: number): number[] {
  const ascending = [...wantedPt].sort((a, b) => a - b);
  const capsPt = ascending.map((_, i) => (roomPt - sum(ascending.slice(0, i))) / (ascending.length - i));
  const capPt = capsPt.find((candidatePt, i) => candidatePt < ascending[i]) ?? Infinity;
  return wantedPt.map((widthPt) => Math.min(widthPt, capPt));
}

function columnWidthsPt({ header, rows, numbersFrom = Infinity }: Table, measure: TextWidth): number[] {
  const widest = (text: string, bold: boolean): number =>
    maxOf(text.split('\n').map((part) => measure(printable(part), { sizePt: SIZE_PT, bold })));
  const wantedPt = rows[0].map((_, column) =>
    maxOf([widest(header?.[column] ?? '', true), ...rows.map((row) => widest(row[column], !header && column === 0))]),
  );
  const roomPt = COLUMN_PT - GUTTER_PT * (wantedPt.length - 1);
  const widthsPt = fitted(wantedPt, roomPt);
  // Spare room spreads the columns of numbers; in a table of words it goes to the last column.
  const firstWidened = Math.min(numbersFrom, widthsPt.length - 1);
  const sparePt = (roomPt - sum(widthsPt)) / (widthsPt.length - firstWidened);
  return widthsPt.map((widthPt, column) => widthPt + (column >= firstWidened ? sparePt : 0));
}

const ruled = (stroke: string): Block => ({
  heightPt: PADDING_PT,
  shapes: [line([0, PADDING_PT], [COLUMN_PT, PADDING_PT], { stroke, widthPt: 0.5 })],
});

/** Rows wrap, and break between pages only if they must. The header repeats on each page. */
export function tablePieces(table: Table, measure: TextWidth): Piece[] {
  const { header, rows, numbersFrom = Infinity } = table;
  if (rows.length === 0) return [];
  const widthsPt = columnWidthsPt(table, measure);
  const rowLines = (row: readonly string[], isHeader: boolean): Block[] => {
    const cells = row.map((text, column) => {
      const style: TextStyle = { sizePt: SIZE_PT, bold: isHeader || (!header && column === 0) };
      return textLines(text, widthsPt[column], style, measure, column >= numbersFrom ? 'end' : 'start');
    });
    const leftOf = (column: number): number => sum(widthsPt.slice(0, column)) + GUTTER_PT * column;
    const lines = range(maxOf(cells.map(({ length }) => length))).map((i) =>
      beside(cells.map((cell, column) => [leftOf(column), cell[i] ?? gap(0)])),
    );
    return [gap(PADDING_PT), ...lines, ruled(isHeader ? INK : GRID)];
  };
  const head = header && stacked(rowLines(header, true));
  const body = rows.flatMap((row, r) => {
    const holdsNext = r < rows.length - 1 && (rows.length <= SHORT_ROWS || r === 0 || r === rows.length - 2);
    return rowLines(row, false).map((block, i, { length }) => ({
      ...block,
      header: head,
      keepWithNext: i < length - 1 || holdsNext,
    }));
  });
  return [...keptTogether(head ? [head] : []), ...body, gap(9)];
}
