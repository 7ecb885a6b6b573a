import { MAX_ELEMENTS } from '../../shared/limits';
import { type ArrayConfig, TOO_MANY_ELEMENTS } from '../../shared/plan/array-schema';
import { parseNumber } from '../controls/number-text';

export type TableElement = Extract<ArrayConfig, { kind: 'custom' }>['elements'][number];

/** x, y and z in millimetres, then amplitude and phase. */
const SCALES = [1e-3, 1e-3, 1e-3, 1, 1];

/** Commas part the cells only where nothing else does, since they may be decimal marks. */
const separatorOf = (text: string): RegExp => [/\t/, /;/, /, /, / +/].find((candidate) => candidate.test(text)) ?? /,/;

/** Rows copied from a spreadsheet, under a heading or not. Cells left off a row's end take their defaults. */
export function parseRows(text: string): { elements: TableElement[]; issue?: undefined } | { issue: string } {
  const lines = text.split('\n').map((line, i) => ({ line: line.replace(/^ +|\s+$/g, ''), number: i + 1 }));
  const rows = lines.filter(({ line }) => line !== '').filter(({ line }, i) => i > 0 || !/^["a-z]/i.test(line));
  if (rows.length === 0) return { issue: 'there are no rows' };
  if (rows.length > MAX_ELEMENTS) return { issue: TOO_MANY_ELEMENTS };
  const separator = separatorOf(rows[0].line);
  const elements: TableElement[] = [];
  for (const { line, number } of rows) {
    const cells = line.split(separator).map((cell, i) => parseNumber(cell, SCALES[i]));
    if (cells.length < 3 || cells.length > SCALES.length)
      return { issue: `line ${number} needs three to five numbers` };
    if (cells.some(Number.isNaN)) return { issue: `line ${number} holds something that is not a number` };
    const [xM = 0, yM = 0, zM = 0, amplitude = 1, phaseDeg = 0] = cells;
    elements.push({ xM, yM, zM, amplitude, phaseDeg });
  }
  return { elements };
}
