import { expect, test } from 'vitest';
import { range } from '../../shared/math/range';
import { maxOf, sum } from '../../shared/math/statistics';
import { degToRad } from '../../shared/math/units';
import { diagnose } from '../../shared/metrics/diagnosis';
import { errorDb, referenceTheory, runOn, stage } from '../measurement/testing/direct-run';
import { loadExample } from '../plans/load-simulation';

const withPhases = (...phasesDeg: number[]) => ({
  noiseDb: 0.003,
  elementErrors: phasesDeg.map((phaseDeg) => ({ gainDb: 0, phaseDeg })),
});
const diagnosed = async (staged: ReturnType<typeof stage>) => diagnose((await runOn(staged)).session);

test.each([
  ['offsets', 'stepped'],
  ['offsets', 'fast'],
  ['connectors', 'stepped'],
] as const)('by %s, %s: eight elements are found within 0.2 dB and 1.5°', async (method, mode) => {
  for (let seed = 1; seed <= 10; seed++) {
    const array = { kind: 'linear' as const, count: 8, spacingWavelengths: 0.5 };
    const staged = stage({ array, sweep: { mode, stepDeg: 10 } }, { seed }, method);
    const elements = (await diagnosed(staged))?.elements;
    staged.chamber.truth.errors.forEach(({ gainDb, phaseDeg }, n) => {
      expect(Math.abs(Number(elements?.[n]?.gainDb) - gainDb)).toBeLessThan(0.2);
      expect(Math.abs(Number(elements?.[n]?.phaseDeg) - phaseDeg)).toBeLessThan(1.5);
    });
  }
});

test('the sentence names the element, and its share of the side lobe', async () => {
  const field = (phiDeg: number) => {
    const anglesRad = [0, 1, 2, 3].map(
      (n) => 2 * Math.PI * (n * Math.cos(degToRad(phiDeg)) + (n === 1 ? 24 / 360 : 0)),
    );
    return Math.hypot(sum(anglesRad.map(Math.cos)), sum(anglesRad.map(Math.sin)));
  };
  const highest = (fromDeg: number) => maxOf(range(150).map((i) => field(fromDeg + i / 10)));
  const excessDb = (20 * Math.log10(highest(43) / highest(83)) + 11.3).toFixed(1);
  const diagnosis = await diagnosed(stage({}, withPhases(0, 24, 0, 0), 'offsets'));
  expect(diagnosis?.sentences[0]).toBe(
    `Element 2 leads by 24°, which accounts for ${excessDb} dB of the ${excessDb} dB at the 51° side lobe.`,
  );
});

test('a fault in element 1 is not blamed on the others', async () => {
  const diagnosis = await diagnosed(stage({}, withPhases(-30, 0, 0, 0), 'offsets'));
  expect(diagnosis?.sentences[0]).toMatch(/^Element 1 lags by 30°/);
  expect(diagnosis?.elements[3]?.phaseDeg).toBeCloseTo(30, -0.3);
});

test('a slope of 6.28° per element is shown apart, as 1° of yaw', async () => {
  const diagnosis = await diagnosed(stage({}, withPhases(0, 6.28, 12.57, 18.85), 'offsets'));
  expect(diagnosis?.slopes).toMatchObject([
    { degPerElement: expect.closeTo(6.28, 0), pointingDeg: expect.closeTo(-1, 1) },
  ]);
  expect(diagnosis?.elements.map((element) => element?.withoutSlopeDeg)).toEqual(Array(4).fill(expect.closeTo(0, 0)));
});

test('one long cable is not taken for a turned array, and does not hide one', async () => {
  const array = { kind: 'linear' as const, count: 8, spacingWavelengths: 0.5 };
  const sentences = async (degPerElement: number) => {
    const phasesDeg = range(8).map((n) => n * degPerElement - (n === 2 ? 83 : 0));
    const staged = stage({ array, sweep: { stepDeg: 10 } }, withPhases(...phasesDeg), 'offsets');
    return (await diagnosed(staged))?.sentences.join(' ');
  };
  expect(await sentences(0)).toMatch(/^Element 3 lags by 83°(?!.*slope)/);
  expect(await sentences(6)).toContain('even phase slope');
});

test('the simulation’s errors stand beside the measured ones', async () => {
  const { session } = await runOn(stage({}, {}, 'offsets'));
  // E-theta of ports 1 and 3 at θ = φ = 90° in the example files.
  expect(diagnose({ ...session, imports: await loadExample() })?.elements[2]?.simulated).toEqual({
    gainDb: expect.closeTo(-0.39, 1),
    phaseDeg: expect.closeTo(-18.6, 0),
  });
});

test('a plan with the corrections measures as theory', async () => {
  const corrections = (await diagnosed(stage({}, {}, 'offsets')))?.corrections;
  const { curve } = await runOn(stage({ corrections }, {}, 'offsets'));
  expect(errorDb(curve, referenceTheory(curve))).toBeLessThan(-40);
});

test('over the air there is nothing to diagnose', async () => {
  expect(await diagnosed(stage({}, {}, 'over-the-air'))).toBeUndefined();
});
