import { ScpiError } from './errors';
import { type Limits, namedLimit, parseBoolean, parseChoice, parseNumber, scientific, type Units } from './values';

/** `suffix` is the number after the header's `#` node, where one was sent. */
export interface Command {
  /** As manuals write it: `[:SOURce#]:FREQuency[:CW|:FIXed]`. */
  readonly header: string;
  /** The form that takes a value. */
  readonly set?: (value: string, suffix?: number) => void;
  /** The form that takes none. */
  readonly run?: (suffix?: number) => void | Promise<void>;
  readonly query?: (value: string, suffix?: number) => string | Promise<string>;
  /** What `*RST` does to it. */
  readonly reset?: () => void;
}

/** Where a setting is kept. */
export interface Cell<T> {
  get(suffix?: number): T;
  set(value: T, suffix?: number): void;
  reset?(): void;
}

/** A setting that the instrument remembers, and that `*RST` puts back. */
export function stored<T>(initial: T): Cell<T> {
  let value = initial;
  return {
    get: () => value,
    set(next) {
      value = next;
    },
    reset() {
      value = initial;
    },
  };
}

export interface NumberSpec {
  readonly units: Units;
  readonly limits: Limits;
  /** Takes a value beyond the limits as the nearer limit, without a word. */
  readonly clamps?: boolean;
  readonly format?: (value: number) => string;
}

export function numberSetting(header: string, spec: NumberSpec, cell: Cell<number>): Command {
  const { units, limits, clamps, format = scientific } = spec;
  return {
    header,
    set(text, suffix) {
      const value = namedLimit(text, limits) ?? parseNumber(text, units);
      const allowed = Math.min(Math.max(value, limits[0]), limits[1]);
      if (allowed !== value && !clamps) throw new ScpiError(-222);
      cell.set(allowed, suffix);
    },
    query(text, suffix) {
      const value = text === '' ? cell.get(suffix) : namedLimit(text, limits);
      if (value === undefined) throw new ScpiError(-108);
      return format(value);
    },
    reset: cell.reset,
  };
}

export const switchSetting = (header: string, cell: Cell<boolean> = stored(false)): Command => ({
  header,
  set: (text, suffix) => cell.set(parseBoolean(text), suffix),
  query: (_, suffix) => (cell.get(suffix) ? '1' : '0'),
  reset: cell.reset,
});

/** Unless it is given a cell, it starts at the first option. */
export const choiceSetting = (
  header: string,
  options: readonly string[],
  cell: Cell<string> = stored(parseChoice(options[0], options)),
): Command => ({
  header,
  set: (text, suffix) => cell.set(parseChoice(text, options), suffix),
  query: (_, suffix) => cell.get(suffix),
  reset: cell.reset,
});

/** An event that changes nothing which the chamber models. */
export const accepted = (header: string): Command => ({ header, run() {} });
