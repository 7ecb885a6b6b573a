import { describe, expect, test } from 'vitest';
import { readingCurves } from '../../shared/session/curves';
import { withRecords } from '../../shared/session/session';
import { measure } from './measure';
import {
  configFor,
  emptySession,
  errorDb,
  lineFactor,
  referenceTheory,
  rigOn,
  runOn,
  stage,
  truePattern,
} from './testing/direct-run';

const SEEDS = [1, 2, 3, 4, 5];
const line = (count: number) => ({ array: { kind: 'linear' as const, count, spacingWavelengths: 0.5 } });

describe.each(SEEDS)('with unknown start phases, seed %i', (seed) => {
  test('over the air, the flawed array measures as theory', async () => {
    const { curve } = await runOn(stage({}, { seed }, 'over-the-air'));
    expect(errorDb(curve, referenceTheory(curve))).toBeLessThan(-40);
  });

  test.each(['offsets', 'connectors'] as const)(
    'with %s, it measures as built and not as its mirror image',
    async (method) => {
      const staged = stage({ horn: { distanceM: 3 } }, { seed }, method);
      const { curve } = await runOn(staged);
      const truth = truePattern(staged, curve.anglesDeg);
      expect(errorDb(curve, truth)).toBeLessThan(-40);
      expect(errorDb(curve, truth.reverse())).toBeGreaterThan(-25);
    },
  );
});

test('channels that are aligned already need no offsets', async () => {
  const staged = stage({}, { aligned: true }, 'none');
  const { curve, session } = await runOn(staged);
  expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-40);
  expect(session.notices).toEqual([]);
});

test('channels that were never aligned get a warning', async () => {
  const { session } = await runOn(stage({}, {}, 'none'));
  expect(session.notices).toMatchObject([{ severity: 'warning', text: expect.stringContaining('not aligned') }]);
});

test('a tapered, steered grid with a horn off to one side measures as built in an elevation cut', async () => {
  const staged = stage(
    {
      array: { kind: 'grid', columns: 3, rows: 4, spacingWavelengths: 0.6 },
      taper: { kind: 'chebyshev', sideLobeDb: -20 },
      steering: { thetaDeg: 70 },
      horn: { thetaDeg: 80, phiDeg: 60, distanceM: 2 },
      sweep: { cut: 'elevation', phiDeg: 90, fromDeg: 180, toDeg: 0, stepDeg: 2 },
    },
    {},
    'offsets',
  );
  const { curve } = await runOn(staged);
  expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-40);
});

test('an element with no amplitude stays off', async () => {
  const array = { kind: 'linear' as const, count: 3, spacingWavelengths: 0.25, amplitudes: [1, 0, 1] };
  const staged = stage({ array }, {}, 'over-the-air');
  const { curve, records } = await runOn(staged);
  expect(
    errorDb(
      curve,
      curve.anglesDeg.map((phiDeg) => lineFactor(2, 0.5, phiDeg)),
    ),
  ).toBeLessThan(-40);
  expect(records.filter((record) => record.type === 'reading' && record.phasesDeg[1] !== null)).toEqual([]);
  expect(staged.chamber.truth.rfOn()[1]).toBe(false);
});

test.each(['over-the-air', 'connectors'] as const)(
  '%s copes with RF switching and levels that move phases',
  async (method) => {
    const staged = stage({}, { flaws: { rfDisturbsPhase: true, levelShiftsPhase: true } }, method);
    const { curve } = await runOn(staged);
    const truth = method === 'connectors' ? truePattern(staged, curve.anglesDeg) : referenceTheory(curve);
    expect(errorDb(curve, truth)).toBeLessThan(-40);
  },
);

test('given offsets are trusted without switching RF that is already on', async () => {
  const { chamber, plan } = stage({}, { flaws: { rfDisturbsPhase: true } });
  for (const generator of chamber.bench.generators) await generator.setRf(true);
  const staged = { chamber, plan: { ...plan, alignment: { method: 'offsets' as const, ...chamber.truth.offsets() } } };
  const { curve, session } = await runOn(staged);
  expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-40);
  expect(session.checks?.noiseFloorDbm).toBeLessThan(-100);
});

test('given offsets that switching RF must have spoilt get a warning', async () => {
  const { session } = await runOn(stage({}, { flaws: { rfDisturbsPhase: true } }, 'offsets'));
  expect(session.notices.map(({ text }) => text).join()).toContain('Switching RF moves');
});

test('offsets are refused if a generator is off frequency, and it is not retuned', async () => {
  const staged = stage({}, { flaws: { offFrequency: [2] } }, 'offsets');
  await expect(runOn(staged)).rejects.toThrow(/Generator 2 was at 2.451 GHz.*void/);
  expect(await staged.chamber.bench.generators[1].readState()).toEqual({ frequencyHz: 2.451e9, rfOn: false });
});

test('coarse phase steps are recorded as applied', async () => {
  const { records } = await runOn(stage({}, { phaseStepDeg: 5.625 }, 'over-the-air'));
  const phasesDeg = records.flatMap((record) =>
    record.type === 'reading' && record.role === 'point' ? record.phasesDeg : [],
  );
  expect(phasesDeg).toHaveLength(4 * 181);
  expect(phasesDeg.filter((phaseDeg) => Number(phaseDeg) % 5.625 !== 0)).toEqual([]);
});

test('sweeps are averaged in linear power', async () => {
  const { chamber, plan } = stage({ sweep: { averages: 2 } });
  const levelsDbm = [-10, -20];
  chamber.bench.receiver.readPowerDbm = async () => levelsDbm.shift() ?? Number.NaN;
  const { powerDbm } = await rigOn(chamber, plan).rig.read([0, 0, 0, 0]);
  expect(powerDbm).toBeCloseTo(10 * Math.log10(0.055));
});

test('points within 10 dB of the noise floor are marked', async () => {
  const { curve } = await runOn(stage({}, { noiseFloorDbm: -80 }, 'over-the-air'));
  expect(curve.nearFloor).toEqual(expect.arrayContaining([60, 120]));
  expect(curve.nearFloor?.filter((index) => lineFactor(4, 1, index) > 0.1)).toEqual([]);
});

test('64 elements work, with set-up readings that grow linearly', async () => {
  const setUpReadings = async (count: number) => {
    const staged = stage(line(count), {}, 'offsets');
    const { curve, records } = await runOn(staged);
    expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-40);
    return records.filter((record) => record.type === 'reading' && record.role === 'setup').length;
  };
  expect(await setUpReadings(64)).toBeLessThanOrEqual(4 * (await setUpReadings(16)));
});

describe('a run that is cut short', () => {
  async function cutShort() {
    const staged = stage({}, {}, 'offsets');
    const stopper = new AbortController();
    const { rig, records } = rigOn(staged.chamber, staged.plan, {
      signal: stopper.signal,
      record: (record) => record.type === 'reading' && record.index === 50 && stopper.abort(),
    });
    await expect(measure(rig, configFor(staged.chamber), emptySession(staged.plan))).rejects.toThrow();
    return { staged, session: withRecords(emptySession(staged.plan), records) };
  }

  test('is finished after every phase was lost, reading only what is missing', async () => {
    const { staged, session } = await cutShort();
    for (const output of staged.chamber.model.outputs) output.losePhase();
    const { rig, records } = rigOn(staged.chamber, staged.plan);
    await measure(rig, configFor(staged.chamber), session);
    const finished = withRecords(session, records);
    expect(finished.points.map(({ index }) => index)).toEqual([...Array(181).keys()]);
    const [curve] = readingCurves(finished);
    expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-40);
  });

  test('is not finished on an array that has changed', async () => {
    const { staged, session } = await cutShort();
    const errors = staged.chamber.truth.errors.map((error, n) => ({
      ...error,
      gainDb: error.gainDb - (n === 1 ? 3 : 0),
    }));
    const { chamber } = stage({}, { elementErrors: errors });
    await expect(measure(rigOn(chamber, staged.plan).rig, configFor(chamber), session)).rejects.toThrow(
      /Element 2 .* 3\.0 dB lower/,
    );
  });

  test('is drawn on its final scale, and exported on its own', async () => {
    const staged = stage({ sweep: { fromDeg: 45, toDeg: 100 } }, {}, 'over-the-air');
    const { session } = await runOn(staged);
    const part = { ...session, points: session.points.slice(0, 10) };
    const highestDb = (peak: 'expected' | 'own') =>
      Math.max(...readingCurves(part, { peak })[0].levelsDb.slice(0, 10).map(Number));
    expect(highestDb('expected')).toBeCloseTo(-11.3, 0);
    expect(highestDb('own')).toBe(0);
  });
});
