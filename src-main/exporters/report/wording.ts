import { formatNumber } from '../../../shared/format';

/** A table's cell: a dash where there is no value. */
export const cell = (value: number | null | undefined, decimals = 1): string =>
  typeof value === 'number' && Number.isFinite(value) ? formatNumber(value, decimals) : '–';

/** The same with its sign, for an error or a difference. */
export function signed(value: number | null | undefined, decimals = 1): string {
  const text = cell(value, decimals);
  return /^\d/.test(text) && Number(text) !== 0 ? `+${text}` : text;
}

/** In UTC, so that a report reads the same wherever it is made. */
export const moment = (isoTime: string): string => `${isoTime.slice(0, 10)} ${isoTime.slice(11, 19)} UTC`;
