import { degToRad, radToDeg } from '../../../shared/math/units';
import type { Quantity } from '../../../shared/patterns/imported';
import { TO_AMPLITUDE } from '../levels';
import { frequencyIn, parseNumber } from '../text/numbers';

/** A column of a report: `dB(GainTotal) [] - Freq='2.4GHz' Phi='0deg'`. */
export interface Expression {
  /** As written, without its unit and fixed values. */
  readonly text: string;
  readonly quantity: Quantity;
  /** In lower case: total, theta, phi, lhcp… */
  readonly component: string;
  readonly part: 'size' | 're' | 'im' | 'phase';
  /** Of a size, once in decibels. */
  readonly unit: string;
  /** To a field amplitude, or for a phase to radians. */
  convert(value: number): number;
  readonly thetaDeg?: number;
  readonly phiDeg?: number;
  readonly frequencyHz?: number;
  /** The other fixed values, such as design variables. */
  readonly variation: string;
}

const COLUMN =
  /^((?:\w+\()*)\s*(RealizedGain|Gain|Dir|rE)(Total|Theta|Phi|[XYZ]|[LR]HCP|L3[XY]|CoPolar|CrossPolar)\s*(\)*(?:_\d+)?)\s*(?:\[([^\]]*)\])?\s*(?:-\s*(.*))?$/i;
const FIXED_VALUE = /([\w$]+)\s*=\s*'?([^'\s]+)'?/g;
const QUANTITIES: Readonly<Record<string, Quantity>> = {
  realizedgain: 'realized-gain',
  gain: 'gain',
  dir: 'directivity',
  re: 'e-pattern',
};
const VOLTS: Readonly<Record<string, number>> = { kv: 1e3, mv: 1e-3, uv: 1e-6, nv: 1e-9, pv: 1e-12, fv: 1e-15 };

function angleDeg(text: string | undefined): number | undefined {
  const value = parseNumber(text?.replace(/deg|rad/i, '') ?? '');
  return value !== undefined && /rad/i.test(text ?? '') ? radToDeg(value) : value;
}

/** What the functions round a quantity make of it. Undefined for those that are not understood. */
function scaleOf(
  functions: string,
  isField: boolean,
  unit: string,
): Pick<Expression, 'part' | 'unit' | 'convert'> | undefined {
  const volts = VOLTS[unit.toLowerCase()] ?? 1;
  const absolute = isField ? 'dBV' : 'dBi';
  const outer = functions.replace(/(mag|abs)\(/g, '').replaceAll('(', '');
  const relative = outer.includes('normalize');
  const decibels = /^db(10|20)?(normalize)?$/.exec(outer);
  if (decibels) {
    // dB10 of a field, or dB20 of a power, is half or twice the true level.
    const factor = decibels[1] ? (isField ? 20 : 10) / Number(decibels[1]) : 1;
    return { part: 'size', unit: relative ? 'dB' : absolute, convert: (value) => TO_AMPLITUDE.db(value * factor) };
  }
  if (outer === '' || outer === 'normalize') {
    const logarithmic = /^db/i.test(unit);
    const convert = logarithmic ? TO_AMPLITUDE.db : isField ? (value: number) => value * volts : TO_AMPLITUDE.power;
    return { part: 'size', unit: relative ? 'dB' : absolute, convert };
  }
  if (!isField) return undefined;
  if (outer === 're' || outer === 'im') return { part: outer, unit: absolute, convert: (value) => value * volts };
  if (!/^c?ang_(deg|rad)$/.test(outer)) return undefined;
  const inRadians = unit ? /^rad/i.test(unit) : outer.endsWith('rad');
  return { part: 'phase', unit: absolute, convert: inRadians ? (value) => value : degToRad };
}

export function parseExpression(name: string): Expression | undefined {
  const [, functions, base, component, closing, leadingUnit, fixedText = ''] = COLUMN.exec(name) ?? [];
  // Some versions put the unit after the fixed values.
  const unit = leadingUnit ?? /\[([^\]]*)\]$/.exec(fixedText)?.[1] ?? '';
  const quantity = QUANTITIES[base?.toLowerCase()];
  const scale = quantity && scaleOf(functions.toLowerCase(), quantity === 'e-pattern', unit.trim());
  if (!scale) return undefined;
  const fixed = Array.from(fixedText.matchAll(FIXED_VALUE), ([, key, value]) => ({ key, value }));
  const fixedValue = (wanted: string): string | undefined =>
    fixed.find(({ key }) => key.toLowerCase() === wanted)?.value;
  return {
    ...scale,
    text: `${functions}${base}${component}${closing}`,
    quantity,
    component: component.toLowerCase(),
    thetaDeg: angleDeg(fixedValue('theta')),
    phiDeg: angleDeg(fixedValue('phi')),
    frequencyHz: frequencyIn(fixedValue('freq') ?? ''),
    variation: fixed
      .filter(({ key }) => !/^(theta|phi|freq)$/i.test(key))
      .map(({ key, value }) => `${key} = ${value}`)
      .join(', '),
  };
}
