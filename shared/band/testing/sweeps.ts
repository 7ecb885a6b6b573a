import { seededRandom } from '../../math/random';
import { range } from '../../math/range';
import { referencePlan } from '../../plan/plan';
import type { PlanInput } from '../../plan/schema';
import type { SessionRecord, Spectrum } from '../../session/records';
import { type Session, sessionFrom, withRecords } from '../../session/session';

export const C_M_PER_S = 299_792_458;
export const SPACING_M = 0.026;
export const DIRECT_NS = 31.3;
export const GAINS_DB = [0, 0.4, -0.7, 0.2, -0.3, 0.6, 0.1, -0.5];
export const PHASES_DEG = [0, 6, -9, 3, 12, -4, 8, -7];
export const DELAYS_PS = [0, 2, 41, -3, 0, 5, -1, 3];

export const grid = (fromHz: number, toHz: number, points: number) =>
  Float64Array.from(range(points), (k) => fromHz + (k * (toHz - fromHz)) / (points - 1));

export interface Scene {
  frequenciesHz?: Float64Array;
  noiseDb?: number;
  echo?: { levelDb: number; laterNs: number };
  ideal?: boolean;
  seed?: number;
}

/** Element n's S21 with the horn far away at broadside, in closed form. The echo comes from 40° off. */
export function sweepOf(
  n: number,
  { frequenciesHz = grid(5e9, 6.5e9, 151), noiseDb = -300, echo, ideal, seed = 1 }: Scene,
): Spectrum {
  const random = seededRandom(100 * seed + n);
  const values = Array.from(frequenciesHz, (frequencyHz) => {
    const ownRad = ideal
      ? 0
      : (PHASES_DEG[n] * Math.PI) / 180 - 2 * Math.PI * (frequencyHz - 5.8e9) * DELAYS_PS[n] * 1e-12;
    const echoNs = (echo?.laterNs ?? 0) - (1e9 * (n - 3.5) * SPACING_M * Math.sin(0.7)) / C_M_PER_S;
    const size = 0.01 * (ideal ? 1 : 10 ** (GAINS_DB[n] / 20));
    const paths = [
      [size, DIRECT_NS],
      [echo ? size * 10 ** (echo.levelDb / 20) : 0, DIRECT_NS + echoNs],
    ];
    const part = (trig: (rad: number) => number) =>
      paths.reduce((total, [field, ns]) => total + field * trig(ownRad - 2e-9 * Math.PI * frequencyHz * ns), 0) +
      0.01 * 10 ** (noiseDb / 20) * Math.SQRT1_2 * random.normal();
    return [part(Math.cos), part(Math.sin)];
  });
  return {
    powersDbm: Float32Array.from(values, ([re, im]) => 20 * Math.log10(Math.hypot(re, im))),
    phasesDeg: Float32Array.from(values, ([re, im]) => (Math.atan2(im, re) * 180) / Math.PI),
  };
}

export const linePlan = (changes: Partial<PlanInput> = {}) =>
  referencePlan({
    frequencyHz: 5.8e9,
    array: { kind: 'linear', count: 8, spacingM: SPACING_M },
    alignment: { method: 'none' },
    ...changes,
  });

export function sessionOf(records: SessionRecord[], changes: Partial<PlanInput> = {}): Session {
  const header = {
    type: 'header',
    format: 'aflab-session',
    version: 2,
    id: '',
    time: '',
    virtual: false,
    bench: 'virtual',
  } as const;
  return withRecords(sessionFrom({ ...header, plan: linePlan(changes) }), records);
}

/** Eight elements read by hand, and the first again. `replaced` stands in for some of their sweeps. */
export function byHand(
  scene: Scene,
  changes: Partial<PlanInput> = {},
  replaced: Record<number, Spectrum> = {},
): Session {
  const { frequenciesHz = grid(5e9, 6.5e9, 151), seed = 1 } = scene;
  const readings = range(9).map(
    (i): SessionRecord => ({
      type: 'reading',
      time: '',
      elapsedS: i,
      role: i < 8 ? 'element' : 'repeat',
      index: i % 8,
      powerDbm: 0,
      phasesDeg: [],
      spectrum: replaced[i] ?? sweepOf(i % 8, { ...scene, seed: i < 8 ? seed : seed + 1000 }),
    }),
  );
  return sessionOf([{ type: 'frequencies', time: '', frequenciesHz, selectedBy: 'hand' }, ...readings], changes);
}
