const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;
/** "2,450" is 2.45 to some engineers and 2450 to others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}(?!\d)/;

type Units = Readonly<Record<string, number | undefined>>;

/** Units that convert into one another, in lower case. Nobody means millihertz or megametres here. */
const FAMILIES: readonly Units[] = [
  { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12, k: 1e3, m: 1e6, g: 1e9 },
  { m: 1, cm: 0.01, mm: 1e-3, um: 1e-6, µm: 1e-6, in: 0.0254, mil: 2.54e-5, ft: 0.3048 },
  { s: 1, ms: 1e-3, us: 1e-6, µs: 1e-6, ns: 1e-9, ps: 1e-12 },
  { '°': 1, deg: 1, rad: 180 / Math.PI },
  { λ: 1, wl: 1, lambda: 1 },
  { db: 1 },
  { dbm: 1 },
];
const MILLIWATTS: Units = { w: 1000, mw: 1, uw: 1e-3, µw: 1e-3 };

function converted(value: number, from: string, to: string): number {
  if (from === '' || from === to) return value;
  if (to === 'dbm' && MILLIWATTS[from]) return value > 0 ? 10 * Math.log10(value * MILLIWATTS[from]) : Number.NaN;
  // A field in "m" is one of metres.
  const family = FAMILIES.findLast((units) => units[to] !== undefined);
  return (value * Number(family?.[from])) / Number(family?.[to]);
}

/**
 * What was typed, in `unit` unless it names another, times `scale`. Undefined if blank, NaN if it is no number or its
 * unit does not fit. A decimal comma is a point.
 */
export function parseNumber(text: string, scale = 1, unit = ''): number | undefined {
  const typed = text.trim().replace('−', '-');
  if (typed === '') return undefined;
  const [, digits, typedUnit] = QUANTITY.exec(typed.replace(',', '.')) ?? [];
  if (digits === undefined || AMBIGUOUS.test(typed)) return Number.NaN;
  return Number(
    (converted(Number(digits), typedUnit.toLowerCase(), unit.replace('±', '').toLowerCase()) * scale).toPrecision(15),
  );
}

export const numberText = (value: number | undefined, scale = 1): string =>
  value === undefined || Number.isNaN(value) ? '' : String(Number((value / scale).toPrecision(12)));
