const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** "2,450" is 2.45 to some engineers and 2450 to others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** What was typed, times `scale`. Undefined if blank, NaN if it is no number. A decimal comma is a point. */
export function parseNumber(text: string, scale = 1): number | undefined {
  const typed = text.trim().replace('−', '-');
  if (typed === '') return undefined;
  const plain = typed.replace(',', '.');
  return DECIMAL.test(plain) && !AMBIGUOUS.test(typed) ? Number((Number(plain) * scale).toPrecision(15)) : Number.NaN;
}

export const numberText = (value: number | undefined, scale = 1): string =>
  value === undefined || Number.isNaN(value) ? '' : String(Number((value / scale).toPrecision(12)));
