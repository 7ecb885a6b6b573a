import { readFileSync } from 'node:fs';
import type { MeasuredState } from '../band/shifters';

/** A varactor's states from two-port Touchstone files, read without the app's importer. */
export const touchstoneStates = (
  list: readonly { readonly value: number | string; readonly file: string }[],
): MeasuredState[] =>
  list.map(({ value, file }) => {
    const lines = readFileSync(file, 'latin1').split(/\r?\n/);
    if (!lines.some((line) => /^#\s*Hz\s+S\s+RI\b/i.test(line))) throw new Error(`${file} is not "# Hz S RI".`);
    const rows = lines.filter((line) => /^\s*\d/.test(line)).map((line) => line.trim().split(/\s+/).map(Number));
    return {
      volts: Number(value),
      frequenciesHz: rows.map(([hz]) => hz),
      s21: rows.map((row) => ({ re: row[3], im: row[4] })),
    };
  });
