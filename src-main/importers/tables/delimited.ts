import Papa from 'papaparse';
import { range } from '../../../shared/math/statistics';
import { cutShort, damaged, noRows, quoted, Refusal } from '../refusal';
import type { Source } from '../source';
import { isNumber, parseNumber } from '../text/numbers';

const SAMPLE_LINES = 300;
const PREVIEW_ROWS = 8;
const DELIMITERS = ['\t', ';', '|', ',', ' '] as const;
const COMMENT = /^\s*(#|\/\/|%|!)/;
const RULE = /^[#\s,;|+]*[-=_]{3}[-=_\s,;|+:]*$/;
const NO_VALUE = /^(|-+|—|n\/?a|#n\/a|null|none)$/i;
const FOOTER = /^\W*(end|eof|done|total|sum|max|min|mean|average|peak|note|source|generated|exported)/i;

type Delimiter = (typeof DELIMITERS)[number];

/** A table of any delimiter, with or without a preamble and a header. */
export interface Table {
  readonly preamble: readonly string[];
  /** Empty where there is no header. */
  readonly names: readonly string[];
  readonly columns: readonly Column[];
  readonly lines: readonly number[];
  readonly preview: readonly (readonly string[])[];
}

export interface Column {
  /** NaN where a cell is blank or holds text. */
  readonly values: number[];
  /** The cells of a column of text, such as a time or a polarisation. */
  readonly texts?: string[];
  /** The first cell that should be a number and is not. It matters only if the column is used. */
  fault?: Refusal;
  /** The first cells with a decimal point and a decimal comma that could not be thousands, and any that could. */
  readonly marks: Partial<Record<'point' | 'comma' | 'thousands', { text: string; line: number }>>;
}

function splitCells(line: string, delimiter: Delimiter): string[] {
  if (delimiter === ' ') return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replaceAll('"', '').trim());
  const cells = line.includes('"')
    ? (Papa.parse<string[]>(line.replace(/(^|[,;|\t]) +"/g, '$1"'), { delimiter }).data[0] ?? [])
    : line.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** With blanks as the delimiter, a name may hold single blanks, and a unit in brackets belongs to the word before it. */
function splitNames(line: string, delimiter: Delimiter, width: number): string[] {
  const text = line.replace(COMMENT, '');
  if (delimiter !== ' ') return splitCells(text, delimiter);
  const ways = [splitCells(text, ' '), text.trim().split(/\s+(?![\s([/])(?<!\/\s)/), text.trim().split(/\s{2,}|\t/)];
  return ways.find((names) => names.length === width) ?? ways[0];
}

/** The delimiter that makes the most of each line numbers. */
function detectDelimiter(lines: readonly string[]): Delimiter | undefined {
  const scores = DELIMITERS.map((delimiter) =>
    lines.reduce((score, line) => {
      const cells = splitCells(line, delimiter).filter(Boolean);
      const numbers = cells.filter(isNumber).length;
      return numbers >= Math.max(2, cells.length / 5) ? score + numbers / cells.length : score;
    }, 0),
  );
  const best = Math.max(...scores);
  // Commas also divide `1,5;2,5` into something like numbers, so an earlier delimiter need only come close.
  return best > 0 ? DELIMITERS.find((_, i) => scores[i] >= 0.9 * best) : undefined;
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best))[0];
}

interface Shape {
  readonly delimiter: Delimiter;
  readonly numeric: readonly boolean[];
  readonly names: readonly string[];
  /** Indexes among the sampled lines. */
  readonly headerAt: number;
  readonly dataAt: number;
}

const isUnitRow = (cells: readonly string[]): boolean =>
  cells.every((cell) => /^[([]?(|-|°|deg\w*\.?|rad\w*|db\S*|[kmg]?hz|[mµu]?[vw]|v\/m|m?s|lin\w*)[)\]]?$/i.test(cell));

function findShape(lines: readonly string[], delimiter: Delimiter): Shape {
  const rows = lines.map((line) => (COMMENT.test(line) ? [] : splitCells(line, delimiter)));
  const isFull = (cells: readonly string[]): boolean => cells.filter(isNumber).length >= 2;
  const width = commonest(rows.filter(isFull).map((cells) => cells.length));
  const body = rows.filter((cells) => cells.length === width && isFull(cells));
  const numeric = range(width).map((i) => {
    const filled = body.filter((cells) => !NO_VALUE.test(cells[i]));
    return filled.filter((cells) => isNumber(cells[i])).length >= 0.5 * filled.length;
  });
  const fits = (cells: readonly string[]): boolean =>
    cells.length === width &&
    cells.some(isNumber) &&
    cells.every((cell, i) => !numeric[i] || isNumber(cell) || NO_VALUE.test(cell));
  const firstClean = Math.max(0, rows.findIndex(fits));
  const used = Math.max(...body.map((cells) => cells.findLastIndex(Boolean))) + 1;
  const namesAt = (i: number): string[] => splitNames(lines[i], delimiter, width);
  const isHeader = (i: number, allowNumbers: boolean): boolean => {
    const names = namesAt(i);
    const filled = names.filter(Boolean).length;
    if (filled < 2 || filled < used - 1 || names.findLastIndex(Boolean) >= width + (delimiter === ' ' ? 0 : 8))
      return false;
    return allowNumbers ? /^\p{L}{2}/u.test(names[numeric.indexOf(true)]) : !names.some(isNumber);
  };
  // Rows between a header and the first clean one are damaged rows, not a preamble.
  const before = range(firstClean).reverse().slice(0, 4);
  const adjoins = (i: number): boolean =>
    rows.slice(i + 1, firstClean).every((cells) => cells.length === 0 || isNumber(cells[0]) || cells.length === width);
  const at = before.find((i) => isHeader(i, false) && adjoins(i)) ?? before.slice(0, 1).find((i) => isHeader(i, true));
  if (at === undefined) {
    const broken =
      firstClean > 0 &&
      (isNumber(rows[firstClean - 1][0] ?? '') ||
        (rows[firstClean - 1].length === width && /^[-+]?\d/.test(lines[firstClean - 1].trim())));
    return { delimiter, numeric, names: [], headerAt: firstClean, dataAt: broken ? firstClean - 1 : firstClean };
  }
  const twoRows = at > 0 && isUnitRow(namesAt(at)) && isHeader(at - 1, false);
  const names = twoRows ? namesAt(at - 1).map((name, i) => `${name} ${namesAt(at)[i] ?? ''}`.trim()) : namesAt(at);
  return { delimiter, numeric, names, headerAt: twoRows ? at - 1 : at, dataAt: at + 1 };
}

function addCell(target: Column, text: string, line: number): void {
  const value = target.texts ? undefined : parseNumber(text);
  target.texts?.push(text);
  target.values.push(value === undefined || value === Infinity ? Number.NaN : value);
  if (target.texts) return;
  if (value === undefined ? !NO_VALUE.test(text) : value === Infinity) {
    target.fault ??= damaged(line, `${quoted(text)} is not a number`);
  } else if (text.includes(',')) {
    target.marks[/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text) ? 'thousands' : 'comma'] ??= { text, line };
  } else if (text.includes('.')) {
    target.marks.point ??= { text, line };
  }
}

function sampleLines(source: Source): string[] {
  const reader = source.open();
  const lines: string[] = [];
  for (let line = reader.raw(); line !== undefined && lines.length < SAMPLE_LINES; line = reader.raw()) {
    if (!RULE.test(line)) lines.push(line);
  }
  return lines;
}

function noTable(lines: readonly string[]): Refusal {
  if (lines.slice(-3).some((line) => /angle|theta|phi\b|azimuth|deg/i.test(line) && /[,;\t]/.test(line)))
    return noRows();
  const oneColumn = lines.length > 3 && lines.slice(-3).every((line) => isNumber(line.trim()));
  if (oneColumn)
    return new Refusal('has one column of numbers and no angles.', 'Add a column with the angle of each row.');
  return new Refusal(
    'holds no table of numbers, and is in no format that is read.',
    'Choose a CST, HFSS, FEKO, NEC-2 or Touchstone export, or a table of angle and level.',
  );
}

export function readTable(source: Source): Table {
  const sample = sampleLines(source);
  const delimiter = detectDelimiter(sample.filter((line) => !COMMENT.test(line)));
  if (!delimiter) throw noTable(sample);
  const { numeric, names, headerAt, dataAt } = findShape(sample, delimiter);
  const columns = numeric.map((isNumeric): Column => ({ values: [], texts: isNumeric ? undefined : [], marks: {} }));
  const table = {
    preamble: sample.slice(0, headerAt),
    names,
    columns,
    lines: [] as number[],
    preview: [] as string[][],
  };
  const reader = source.open();
  for (let passed = 0; passed < dataAt; ) if (!RULE.test(reader.raw() ?? '')) passed++;
  let footerAt = 0;
  for (let line = reader.raw(); line !== undefined; line = reader.raw()) {
    if (COMMENT.test(line) || RULE.test(line) || (names.length > 0 && line === sample[headerAt])) continue;
    const cells = splitCells(line, delimiter);
    if (FOOTER.test(cells.find(Boolean) ?? '') || (!/\d/.test(line) && reader.peek() === undefined)) {
      footerAt ||= reader.number;
      continue;
    }
    if (footerAt) throw damaged(footerAt, 'it is text in the middle of the rows');
    const expected = Math.min(columns.length, names.length > 0 ? names.findLastIndex(Boolean) + 1 : Infinity);
    if (cells.length < expected || cells.slice(columns.length).some(Boolean)) {
      const fault = cells.length < expected && reader.peek() === undefined ? cutShort : damaged;
      throw fault(reader.number, `it has ${cells.length} cells where the other rows have ${columns.length}`);
    }
    for (let i = 0; i < columns.length; i++) addCell(columns[i], cells[i] ?? '', reader.number);
    table.lines.push(reader.number);
    if (table.preview.length < PREVIEW_ROWS) table.preview.push(cells);
  }
  if (table.lines.length === 0) throw noRows();
  return table;
}
