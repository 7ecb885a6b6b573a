import { cutShort, damaged, quoted } from '../refusal';
import { parseNumber, splitFields } from './numbers';

const [TAB, LF, CR, SPACE] = [9, 10, 13, 32];
const [PLUS, COMMA, MINUS, POINT, ZERO, SEMICOLON, LOWER_E] = [...'+,-.0;e'].map((sign) => sign.charCodeAt(0));
const POWERS_OF_TEN = Float64Array.from({ length: 309 }, (_, exponent) => Number(`1e${exponent}`));
const LINES_PER_REPORT = 16_384;

const BLANK = /^[\s,;|"]*$/;
const COMMENT_OR_RULE = /^(#|\/\/|%|!|\*\*|[-=_\s,;]{3,}$)/;

/** Rows of numbers, one after another, and the line that each came from. */
export interface Rows {
  readonly count: number;
  readonly width: number;
  readonly values: Float64Array;
  readonly lines: Uint32Array;
}

export interface RowRules {
  readonly limit?: number;
  /** A line that ends the table and is left unread. */
  readonly until?: RegExp;
  /** A column that nothing uses, and so may hold NaN. */
  readonly unusedColumn?: number;
}

export function column({ count, width, values }: Rows, index: number): Float64Array {
  const picked = new Float64Array(count);
  for (let row = 0; row < count; row++) picked[row] = values[row * width + index];
  return picked;
}

/** Reads UTF-8 text line by line, skipping blank lines. Lines end in LF, CRLF or CR. */
export class Lines {
  /** Of the line last read, from 1. */
  number = 0;
  private at = 0;
  /** The first decimal mark met. The other one would then be a thousands separator or damage. */
  private mark = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly onProgress?: (fraction: number) => void,
  ) {}

  /** The next line as it stands. */
  raw(): string | undefined {
    const before = this.number;
    while (this.at < this.bytes.length) {
      const line = this.takeLine();
      if (!BLANK.test(line)) return line;
    }
    this.number = before;
    return undefined;
  }

  /** The next line, without the padding and the empty cells that a spreadsheet adds. */
  next(): string | undefined {
    const line = this.raw();
    if (line === undefined) return undefined;
    let end = line.length;
    while (/[\s,;]/.test(line[end - 1])) end--;
    return line
      .slice(0, end)
      .replace(/^[\s,;]+/, '')
      .replace(/^"([^"]*)"$/, '$1');
  }

  peek(ahead = 1): string | undefined {
    const { at, number } = this;
    for (let skipped = 1; skipped < ahead; skipped++) this.next();
    const line = this.next();
    [this.at, this.number] = [at, number];
    return line;
  }

  /** Leaves the first line that passes the test unread. */
  skipTo(test: (line: string) => boolean): void {
    for (let line = this.peek(); line !== undefined && !test(line); line = this.peek()) this.next();
  }

  /** The numbers on the line last read. */
  parse(line: string, count?: number): number[] {
    const numbers = splitFields(line, count).map((field) => {
      const value = parseNumber(field);
      if (value === undefined) throw damaged(this.number, `${quoted(field)} is not a number`);
      const mark = field.includes(',') ? COMMA : field.includes('.') ? POINT : this.mark;
      this.mark ||= mark;
      if (mark !== this.mark) throw damaged(this.number, `${quoted(field)} has another decimal mark than the rest`);
      return value;
    });
    if (count === undefined || numbers.length === count) return numbers;
    const fault = numbers.length < count && this.peek() === undefined ? cutShort : damaged;
    throw fault(this.number, `it has ${numbers.length} numbers where ${count} belong`);
  }

  /** The next line that is no comment, as finite numbers. `what` names it if the file ends first. */
  numbers(count: number, what: string): number[] {
    const { values, count: found } = this.rows(count, { limit: 1 });
    if (found === 0) throw cutShort(this.number, `${what} should follow`);
    return Array.from(values.subarray(0, count));
  }

  /** Rows of `width` numbers, skipping comments and rules. Only −∞ passes as a value that is not finite. */
  rows(width: number, { limit = Infinity, until, unusedColumn }: RowRules = {}): Rows {
    let lines = new Uint32Array(Math.min(limit, 4096));
    let values = new Float64Array(lines.length * width);
    let count = 0;
    const start = this.at;
    while (count < limit && this.at < this.bytes.length) {
      if (count === lines.length) {
        const expected = Math.min(limit, Math.ceil((1.05 * count * (this.bytes.length - start)) / (this.at - start)));
        const [oldLines, oldValues] = [lines, values];
        lines = new Uint32Array(Math.min(Math.max(expected, count + 1024), 256 * count));
        values = new Float64Array(lines.length * width);
        lines.set(oldLines);
        values.set(oldValues);
      }
      if (!this.scanRow(values, count * width, width)) {
        const line = this.peek();
        if (line === undefined || until?.test(line)) break;
        this.next();
        if (COMMENT_OR_RULE.test(line)) continue;
        values.set(this.finite(this.parse(line, width), unusedColumn), count * width);
      }
      lines[count++] = this.number;
    }
    return { count, width, values, lines };
  }

  private finite(numbers: number[], unusedColumn?: number): number[] {
    const bad = numbers.findIndex((value, i) => !(value < Infinity) && i !== unusedColumn);
    if (bad >= 0) throw damaged(this.number, `number ${bad + 1} is ${numbers[bad]}`);
    return numbers;
  }

  private takeLine(): string {
    const { bytes, at } = this;
    let end = at;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    this.passLineEnd(end);
    return bytes.toString('utf8', at, end);
  }

  private passLineEnd(end: number): void {
    const { bytes } = this;
    let after = end;
    while (after < end + 2 && bytes[after] === CR) after++;
    this.at = bytes[after] === LF ? after + 1 : end + 1;
    if (++this.number % LINES_PER_REPORT === 0) this.onProgress?.(end / bytes.length);
  }

  /**
   * The fast path: a plain row goes from bytes to numbers with no strings made. Anything else leaves the line unread
   * for `parse`, which also explains what is wrong with it.
   */
  private scanRow(out: Float64Array, offset: number, width: number): boolean {
    const { bytes } = this;
    const mark = this.mark || POINT;
    const separator = mark === POINT && this.mark ? COMMA : SEMICOLON;
    let at = this.at;
    let byte = bytes[at];
    for (let field = 0; field < width; field++) {
      const start = at;
      while (byte === SPACE || byte === TAB || byte === SEMICOLON || byte === separator) byte = bytes[++at];
      if (field > 0 && at === start) return false;
      const negative = byte === MINUS;
      if (negative || byte === PLUS) byte = bytes[++at];
      const first = at;
      let digits = 0;
      let exponent = 0;
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
      if (at === first) return false;
      if (byte === mark) {
        if (!this.mark) return false;
        for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at], exponent--) {
          digits = digits * 10 + (byte - ZERO);
        }
      }
      if ((byte | 0x20) === LOWER_E) {
        byte = bytes[++at];
        const sign = byte === MINUS ? -1 : 1;
        if (byte === MINUS || byte === PLUS) byte = bytes[++at];
        const exponentStart = at;
        let power = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) power = power * 10 + (byte - ZERO);
        if (at === exponentStart) return false;
        exponent += sign * power;
      }
      if (at - first > 40 || Math.abs(exponent) > 200) return false;
      const size = exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
      out[offset + field] = negative ? -size : size;
    }
    while (byte === SPACE || byte === TAB || byte === SEMICOLON || byte === separator) byte = bytes[++at];
    if (byte !== LF && byte !== CR) return false;
    this.passLineEnd(at);
    return true;
  }
}
