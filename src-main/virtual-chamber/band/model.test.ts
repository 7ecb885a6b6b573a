import { describe, expect, test } from 'vitest';
import { argumentRad, type Complex, divide, magnitude } from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { mean } from '../../../shared/math/statistics';
import { degToRad, fieldToDb, powerToDb, radToDeg, wrap180 } from '../../../shared/math/units';
import { referencePlan } from '../../../shared/plan/plan';
import type { PlanInput } from '../../../shared/plan/schema';
import { haveSamples, outsidePath } from '../../testing/samples';
import { touchstoneStates } from '../testing/touchstone-states';
import { oneLongFeed } from './elements';
import { BandModel } from './model';
import type { BandOptions } from './options';
import { measuredShifter, sixBitShifter, varactorShifter } from './shifters';
import { bandTruth } from './truth';

const CENTRE_HZ = 5.8e9;
const SPACING_M = 0.026;
const IDEAL = { elementDelaysPs: range(8).map(() => 0) };

const modelOf = (options: Partial<BandOptions> = {}, plan: Partial<PlanInput> = {}): BandModel =>
  new BandModel(
    {
      plan: referencePlan({
        frequencyHz: CENTRE_HZ,
        array: { kind: 'linear', count: 8, spacingM: SPACING_M },
        ...plan,
      }),
      ...options,
    },
    oneLongFeed,
  );

function readElement(model: BandModel, element: number, frequencyHz = CENTRE_HZ): Complex {
  model.connect({ kind: 'element', element });
  return model.s21(frequencyHz);
}

const phaseDeg = (z: Complex): number => radToDeg(argumentRad(z));
const rms = (values: readonly number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));

describe('the band model', () => {
  test.each([5e9, 6.5e9])('at %d Hz an element lags by its delay, and leads by its path to the horn', (hz) => {
    const model = modelOf({ elementDelaysPs: [0, 0, 40, 0, 0, 0, 0, 0] }, { horn: { phiDeg: 60 } });
    const expectedDeg = 360 * hz * ((2 * SPACING_M * 0.5) / 299_792_458 - 40e-12);
    const ratio = divide(readElement(model, 3, hz), readElement(model, 1, hz));
    expect(wrap180(phaseDeg(ratio) - expectedDeg)).toBeCloseTo(0, 6);
  });

  test('by default element 3 is 40 ps too long, behind 31 ns of cable and range', () => {
    const model = modelOf();
    const slopeDeg = (n: number): number => phaseDeg(divide(readElement(model, n, 5.801e9), readElement(model, n)));
    expect(slopeDeg(1) / -0.36).toBeCloseTo(19.3 + 1.5 + 10.007, 2);
    expect(Math.abs((slopeDeg(3) - slopeDeg(1)) / -0.36e-3 - 40)).toBeLessThan(2);
    expect(bandTruth(model).delaysPs[2]).toBeCloseTo((slopeDeg(3) - slopeDeg(1)) / -0.36e-3, 4);
  });

  test('an echo has its level and lateness, and differs by element', () => {
    const [clean, room] = [modelOf(), modelOf({ echoDb: -20, echoDelayNs: 6 })];
    const echo = (n: number, hz: number): Complex => {
      const { re, im } = divide(readElement(room, n, hz), readElement(clean, n, hz));
      return { re: re - 1, im };
    };
    const lateNs = (n: number): number => phaseDeg(divide(echo(n, 5.801e9), echo(n, 5.8e9))) / -0.36;
    expect(fieldToDb(magnitude(echo(1, 5e9)))).toBeCloseTo(-20, 6);
    expect((lateNs(1) + lateNs(8)) / 2).toBeCloseTo(6, 6);
    expect(Math.abs(phaseDeg(divide(echo(2, 5.8e9), echo(1, 5.8e9))))).toBeGreaterThan(45);
  });

  test('noise is as far below one element as asked; a dead element and a loose cable give nothing else', () => {
    const model = modelOf({ ...IDEAL, signalToNoiseDb: 50, flaws: { dead: [2] } });
    expect(magnitude(model.s21(CENTRE_HZ))).toBe(0);
    expect(magnitude(readElement(model, 2))).toBe(0);
    const noiseDb = powerToDb(mean(range(20_000).map(() => magnitude(model.noise()) ** 2)));
    expect(Math.abs(fieldToDb(magnitude(readElement(model, 1))) - noiseDb - 50)).toBeLessThan(0.1);
  });

  test('a joint differs each time that it is made, and the cables drift', () => {
    const joints = modelOf({ ...IDEAL, repeatabilityDeg: 2 });
    const exact = readElement(modelOf(IDEAL), 1);
    const errorsDeg = range(2000).map((i) => phaseDeg(divide(readElement(joints, 1 + (i % 2)), exact)));
    expect(Math.abs(rms(errorsDeg) - 2)).toBeLessThan(0.1);
    const drifting = modelOf({ ...IDEAL, cableDriftDegPerMin: 2 });
    expect(phaseDeg(divide(readElement(drifting, 1), exact))).toBeCloseTo(-2 * 0.75, 6);
  });

  test.each([
    [false, radToDeg(Math.acos((5.8 / 5) * Math.cos(degToRad(60))))],
    [true, 60],
  ])('with trueTimeDelay %s, a beam steered to 60° points at %d° at 5 GHz', (trueTimeDelay, expectedDeg) => {
    const truth = bandTruth(modelOf(IDEAL, { steering: { phiDeg: 60 }, trueTimeDelay }));
    const fields = truth.pattern(
      range(1800).map((i) => ({ thetaDeg: 90, phiDeg: i / 10 })),
      5e9,
    );
    expect(Math.abs(fields.indexOf(1) / 10 - expectedDeg)).toBeLessThan(0.06);
  });
});

describe('the shifters', () => {
  test('a 6-bit channel has the state errors asked for', () => {
    const shifter = sixBitShifter({ stateErrorDeg: 4, stateErrorDb: 0.7 }, 2, 1, CENTRE_HZ);
    const weights = range(64).map((phase) => shifter({ phase }, CENTRE_HZ));
    expect(rms(weights.map((w, code) => wrap180(phaseDeg(w) - code * 5.625)))).toBeCloseTo(4, 6);
    expect(rms(weights.map((w) => fieldToDb(magnitude(w))))).toBeCloseTo(0.7, 6);
  });

  test('stuck and swapped bits change only their own channel', () => {
    const flaws = { stuckBits: [{ channel: 1, bit: 3, at: 0 }], swappedBits: [{ channel: 2, bits: [0, 4] }] } as const;
    const reached = (channel: number): number =>
      phaseDeg(sixBitShifter({ ...flaws, stateErrorDeg: 0 }, channel, 1, CENTRE_HZ)({ phase: 9 }, CENTRE_HZ)) / 5.625;
    expect([1, 2, 3].map((channel) => Math.round(reached(channel)))).toEqual([1, 24, 9]);
  });

  test('the varactor spans 264° while its gain moves by 3.2 dB', () => {
    const weights = range(221).map((i) => varactorShifter(1, 1, CENTRE_HZ)({ phase: i / 10 }, CENTRE_HZ));
    const gainsDb = weights.map((w) => fieldToDb(magnitude(w)));
    expect(phaseDeg(divide(weights[220], weights[0])) + 360).toBeCloseTo(264, 6);
    expect(Math.max(...gainsDb) - Math.min(...gainsDb)).toBeCloseTo(3.2, 1);
  });

  test.skipIf(!haveSamples)("a real varactor's files give its span of 264.4°, and its gains", () => {
    const file = (value: number) => ({ value, file: outsidePath('samples', 'phase-shifter-states', `V${value}.s2p`) });
    const shifter = measuredShifter(touchstoneStates([0, 9.5, 22].map(file)));
    const [first, dip, last] = [0, 9.5, 22].map((phase) => shifter({ phase }, 5.79795e9));
    expect(phaseDeg(divide(last, first)) + 360).toBeCloseTo(264.4, 1);
    expect(fieldToDb(magnitude(dip))).toBeCloseTo(-10.94, 2);
  });

  test('measured states are interpolated between their points', () => {
    const s21 = [
      { re: 1, im: 0 },
      { re: 0, im: 1 },
    ];
    expect(measuredShifter([{ volts: 2, frequenciesHz: [1e9, 2e9], s21 }])({ phase: 2 }, 1.25e9)).toEqual({
      re: 0.75,
      im: 0.25,
    });
  });
});
