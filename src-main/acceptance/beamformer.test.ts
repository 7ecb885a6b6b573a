import { expect, test } from 'vitest';
import { sessionAt } from '../../shared/band/at-frequency';
import { range } from '../../shared/math/range';
import { wrap180 } from '../../shared/math/units';
import { hasNetworkAnalyzer } from '../../shared/plan/bench-schema';
import { readingCurves } from '../../shared/session/curves';
import { summarise } from '../../shared/session/summary';
import { errorDb } from '../measurement/testing/direct-run';
import { studySize } from '../testing/study';
import {
  alignedBy,
  asBuiltFields,
  boardForTest,
  coverage,
  idealFields,
  linePlan,
  meanGains,
} from './testing/beamformer';

const CODES = range(64);
const SEEDS = range(studySize(1, 6));
const line = (count: number) => ({ kind: 'linear', count, spacingWavelengths: 0.5 }) as const;

test.for(SEEDS.flatMap((seed) => (['6-bit-board', '6-bit-board-power'] as const).map((kind) => ({ kind, seed }))))(
  'the measured states of a $kind take its errors out, and nominal codes show them (seed $seed)',
  async ({ kind, seed }) => {
    const plan = linePlan({ virtualSeed: seed });
    const { truth, measure } = await boardForTest(kind, plan, { withoutGainCodes: true });
    const { curve, session } = await measure('measure');
    const ideal = idealFields(meanGains(truth, plan.frequencyHz, CODES), curve.anglesDeg);
    expect(errorDb(curve, ideal)).toBeLessThan(-37);
    expect(coverage(curve, ideal)).toBeGreaterThan(0.85);
    expect(summarise(session).warnings).toEqual([
      expect.stringMatching(/no gain control, so its channels keep their gain errors/),
    ]);

    for (const states of ['saved', 'nominal'] as const) {
      const asBuilt = await measure(states, alignedBy('none'));
      expect(asBuilt.session.readingCount).toBeLessThan(2 * curve.anglesDeg.length);
      expect(errorDb(asBuilt.curve, asBuiltFields(truth, 8, curve.anglesDeg))).toBeLessThan(-45);
      const warnings = summarise(asBuilt.session).warnings.join(' ');
      expect(/states are uneven.* [4-8]\.\d° of phase/.test(warnings)).toBe(states === 'nominal');
      expect(warnings).not.toMatch(/reference cable/);
    }
  },
);

test('a network analyzer finds 16 responses in 20 sweeps, over the whole band', async () => {
  const plan = linePlan({ array: line(16), alignment: { method: 'none' }, sweep: { fromDeg: 90, toDeg: 90 } });
  const { truth, measure } = await boardForTest('6-bit-board', plan, {
    stateErrorDeg: 0,
    stateErrorDb: 0,
    leakageDb: -10,
  });
  const { session } = await measure('nominal');
  expect(truth.readings() - session.points.length).toBeLessThanOrEqual(20);
  for (const frequencyHz of [5.6e9, 5.8e9, 6e9]) {
    const { responses } = sessionAt(session, frequencyHz);
    for (const [n, { gainDb, phaseDeg }] of truth.errorsAt(frequencyHz).entries()) {
      expect(Math.abs((responses?.elements[n]?.gainDb ?? 9) - gainDb)).toBeLessThan(0.02);
      expect(Math.abs(wrap180((responses?.elements[n]?.phaseDeg ?? 9) - phaseDeg))).toBeLessThan(0.15);
    }
  }
});

test.for(['6-bit-board', '6-bit-board-power'] as const)(
  'a fast run on a %s has the uneven states in its band',
  async (kind) => {
    const plan = linePlan({ alignment: { method: 'none' }, sweep: { mode: 'fast' } });
    const { truth, measure } = await boardForTest(kind, plan);
    const { curve } = await measure('nominal');
    const asBuilt = asBuiltFields(truth, 8, curve.anglesDeg);
    expect(curve.kind).toBe('reconstructed');
    expect(errorDb(curve, asBuilt)).toBeLessThan(-27);
    expect(coverage(curve, asBuilt)).toBeGreaterThan(0.9);
  },
);

test('gain codes make a taper, on a board that lags as its code rises', async () => {
  const amplitudes = [0.3, 1, 1, 0.3];
  const plan = linePlan({ array: { ...line(4), amplitudes }, steering: { phiDeg: 70 }, band: undefined });
  const { benchWith, lab } = await boardForTest('6-bit-board', plan, {
    stateErrorDeg: 0,
    stateErrorDb: 0,
    attenuatorDegPerDb: 0,
  });
  const bench = benchWith('nominal');
  if (!hasNetworkAnalyzer(bench) || bench.channels === 'by-hand') throw new Error('It has no channels.');
  const { session } = await lab.measure(plan, {
    ...bench,
    channels: bench.channels.map((channel) => ({ ...channel, phaseSign: -1 })),
  });
  const [curve] = readingCurves(session);
  expect(errorDb(curve, idealFields(amplitudes, curve.anglesDeg, 70))).toBeLessThan(-36);
  expect(session.checks?.reversed).toEqual([1, 2, 3, 4]);
});

test.for(['6-bit-board', '6-bit-board-power'] as const)(
  'a %s’s faulty bits and dead channel are named',
  async (kind) => {
    const plan = linePlan({ array: line(5), sweep: { stepDeg: 30 } });
    const { measure } = await boardForTest(kind, plan, {
      withoutGainCodes: true,
      stuckBits: [
        { channel: 1, bit: 0, at: 1 },
        { channel: 2, bit: 5, at: 0 },
      ],
      swappedBits: [{ channel: 4, bits: [2, 3] }],
      flaws: { dead: [3] },
    });
    const { states, warnings } = summarise((await measure('measure')).session);
    expect(states?.faults).toEqual([
      { kind: 'stuck-bit', channel: 1, bit: 0, nominalDeg: 5.625 },
      { kind: 'stuck-bit', channel: 2, bit: 5, nominalDeg: 180 },
      { kind: 'dead', channel: 3 },
      { kind: 'swapped-bits', channel: 4, bits: [2, 3] },
    ]);
    expect(warnings.join(' ')).toMatch(/Element 3.*dead.*Bit 5 \(180°\) of channel 2 is stuck/);
  },
);

test('a stopped run goes on with the states in its session', async () => {
  const plan = linePlan({ array: line(4) });
  const { truth, benchWith, lab } = await boardForTest('6-bit-board', plan, { withoutGainCodes: true });
  const bench = benchWith('measure');
  const path = await lab.paused(plan, bench);
  const stopped = await lab.finished(lab.call('run:stop', {}));
  const { session } = await lab.finished(lab.call('run:resume', { path, bench }));
  const [curve] = readingCurves(session);
  expect([stopped.session.status, session.status]).toEqual(['stopped', 'complete']);
  expect(session.readingCount - stopped.session.readingCount).toBeLessThanOrEqual(curve.anglesDeg.length + 8);
  expect(errorDb(curve, idealFields(meanGains(truth, plan.frequencyHz, CODES), curve.anglesDeg))).toBeLessThan(-35);
});

test('a code that the board refuses names the channel and the state', async () => {
  const plan = linePlan({ array: line(2) });
  const { benchWith, problemOf } = await boardForTest('6-bit-board', plan, {
    refusedCodes: [{ channel: 2, code: 32 }],
  });
  expect(await problemOf(benchWith('nominal'))).toMatch(/channel 2 refused state 32/);
  expect(await problemOf(benchWith('saved'))).toBe('No states have been saved for channel 1 of this bench.');
});
