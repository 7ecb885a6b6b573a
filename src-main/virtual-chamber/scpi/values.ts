import { ScpiError } from './errors';

/** What each suffix multiplies by, or how it converts. The empty suffix is the instrument's default unit. */
export type Units = Readonly<Record<string, number | ((value: number) => number)>>;

export const HERTZ: Units = { '': 1, HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9 };
export const SECONDS: Units = { '': 1, S: 1, MS: 1e-3, US: 1e-6 };
export const DBM: Units = { '': 1, DBM: 1 };
export const DECIBELS: Units = { '': 1, DB: 1 };
export const PLAIN: Units = { '': 1 };

export type Limits = readonly [min: number, max: number];

export const shortForm = (mnemonic: string): string => mnemonic.replace(/[a-z]/g, '');

export function parseNumber(text: string, units: Units): number {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?)\s*([A-Z]*)$/.exec(text.toUpperCase());
  if (!match) throw new ScpiError(-104);
  const factor = units[match[2]];
  if (factor === undefined) throw new ScpiError(-131);
  if (typeof factor === 'function') return factor(Number(match[1]));
  // Rounding keeps 2.45 GHZ and 2450000000 the same frequency.
  return Number((Number(match[1]) * factor).toPrecision(15));
}

/** The limit that `MINimum` or `MAXimum` stands for. */
export function namedLimit(text: string, [min, max]: Limits): number | undefined {
  if (/^MIN(IMUM)?$/i.test(text)) return min;
  return /^MAX(IMUM)?$/i.test(text) ? max : undefined;
}

export function parseBoolean(text: string): boolean {
  if (/^(ON|OFF)$/i.test(text)) return text.toUpperCase() === 'ON';
  return Math.round(parseNumber(text, PLAIN)) !== 0;
}

/** The short form of whichever option the text names, in either form. */
export function parseChoice(text: string, options: readonly string[]): string {
  const word = text.toUpperCase().replace(/["' ]/g, '');
  const option = options.find((each) => each.toUpperCase() === word || shortForm(each) === word);
  if (option === undefined) throw new ScpiError(-224);
  return shortForm(option);
}

/** NR3, as in `+2.45000000000E+09`. */
export function scientific(value: number, decimals = 11): string {
  const [mantissa, exponent] = value.toExponential(decimals).split('e');
  return `${value < 0 ? '' : '+'}${mantissa}E${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

/** An IEEE 488.2 definite-length block. Replies are Latin-1 text, one character to a byte. */
export function block(data: string, digits: number = String(data.length).length): string {
  return `#${digits}${String(data.length).padStart(digits, '0')}${data}`;
}

export function packFloats(values: readonly number[], bits: 32 | 64, littleEndian: boolean): string {
  const view = new DataView(new ArrayBuffer((values.length * bits) / 8));
  values.forEach((value, i) => {
    if (bits === 32) view.setFloat32(4 * i, value, littleEndian);
    else view.setFloat64(8 * i, value, littleEndian);
  });
  return Buffer.from(view.buffer).toString('latin1');
}
