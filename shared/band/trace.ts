import type { Complex } from '../math/complex';
import { dbToField, degToRad, powerToDb, radToDeg } from '../math/units';
import type { Spectrum } from '../session/records';

/** A level that stands for an S21 of exactly zero. */
const NOTHING_DB = -300;

/** A complex value at each frequency: the real part, then the imaginary part. */
export type Trace = Float64Array;

export const valueAt = (trace: Trace, k: number): Complex => ({ re: trace[2 * k], im: trace[2 * k + 1] });

export const powerAt = (trace: Trace, k: number): number => trace[2 * k] ** 2 + trace[2 * k + 1] ** 2;

export const levelDbAt = (trace: Trace, k: number): number => Math.max(NOTHING_DB, powerToDb(powerAt(trace, k)));

export function traceFrom(count: number, value: (k: number) => Complex): Trace {
  const trace = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    const { re, im } = value(k);
    trace[2 * k] = re;
    trace[2 * k + 1] = im;
  }
  return trace;
}

export function traceOf({ powersDbm, phasesDeg }: { [Part in keyof Spectrum]: ArrayLike<number> }): Trace {
  const trace = new Float64Array(2 * powersDbm.length);
  for (let k = 0; k < powersDbm.length; k++) {
    const size = dbToField(powersDbm[k]);
    trace[2 * k] = size * Math.cos(degToRad(phasesDeg[k]));
    trace[2 * k + 1] = size * Math.sin(degToRad(phasesDeg[k]));
  }
  return trace;
}

export const spectrumOf = (trace: Trace): Spectrum => ({
  powersDbm: new Float32Array(trace.length / 2).map((_, k) => levelDbAt(trace, k)),
  phasesDeg: new Float32Array(trace.length / 2).map((_, k) => radToDeg(Math.atan2(trace[2 * k + 1], trace[2 * k]))),
});

export function meanPower(trace: Trace): number {
  let total = 0;
  for (const part of trace) total += part * part;
  return total / (trace.length / 2);
}

/** a·b* at each frequency. */
export function timesConjugate(a: Trace, b: Trace): Trace {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i += 2) {
    product[i] = a[i] * b[i] + a[i + 1] * b[i + 1];
    product[i + 1] = a[i + 1] * b[i] - a[i] * b[i + 1];
  }
  return product;
}

export const quotient = (a: Trace, b: Trace): Trace =>
  timesConjugate(a, b).map((part, i) => part / (powerAt(b, i >> 1) || Infinity));

/** What a path of that delay does: exp(−j2πfτ). */
export function delayLine(frequenciesHz: Float64Array, delayS: number): Trace {
  const trace = new Float64Array(2 * frequenciesHz.length);
  for (let k = 0; k < frequenciesHz.length; k++) {
    const phaseRad = -2 * Math.PI * frequenciesHz[k] * delayS;
    trace[2 * k] = Math.cos(phaseRad);
    trace[2 * k + 1] = Math.sin(phaseRad);
  }
  return trace;
}
