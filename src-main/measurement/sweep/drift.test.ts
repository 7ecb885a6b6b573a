import { expect, test } from 'vitest';
import { studySize } from '../../testing/study';
import { errorDb, referenceTheory, runOn, stage, truePattern } from '../testing/direct-run';

const driftDegPerReading = [0.1, -0.1, 0.05, -0.08];

test.each(['over-the-air', 'offsets', 'connectors'] as const)(
  'with 0.1° of drift a reading, %s stays within −33 dB in 330 readings',
  async (method) => {
    for (let seed = 1; seed <= studySize(2, 8); seed++) {
      const staged = stage({}, { seed, driftDegPerReading }, method);
      const { curve } = await runOn(staged);
      const truth = method === 'over-the-air' ? referenceTheory(curve) : truePattern(staged, curve.anglesDeg);
      expect(errorDb(curve, truth)).toBeLessThan(-33);
      expect(staged.chamber.truth.readings()).toBeLessThanOrEqual(330);
    }
  },
);

test('uncorrected, the same drift spoils the curve', async () => {
  const { curve, session } = await runOn(
    stage({ sweep: { driftCheck: 'off' } }, { driftDegPerReading }, 'over-the-air'),
  );
  expect(errorDb(curve, referenceTheory(curve))).toBeGreaterThan(-30);
  expect(session.drift).toEqual([]);
});

test('the drift that is shown is the drift that there was', async () => {
  const { session } = await runOn(stage({}, { driftDegPerReading }, 'offsets'));
  const { readings, driftDeg } = session.drift[session.drift.length - 1];
  expect(driftDeg).toEqual(driftDegPerReading.map((rate) => expect.closeTo((rate - 0.1) * readings, -0.5)));
});

test('drift that swings to and fro is followed, with more readings than a steady bench gets', async () => {
  const run = async (swingDeg: number) => {
    const staged = stage({}, { driftDegPerReading: 0 }, 'offsets');
    const { model } = staged.chamber;
    model.outputs.forEach((output, n) => {
      output.wanderDeg = () => swingDeg * (-1) ** n * Math.sin((model.readings * 0.1) / 5);
    });
    const { curve, session } = await runOn(staged);
    expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-33);
    expect(session.readingCount).toBeLessThanOrEqual(330);
    return session.readingCount;
  };
  expect(await run(5)).toBeGreaterThan(await run(0));
});

test('a silent jump of phase never reaches the curve', async () => {
  const staged = stage({}, {}, 'offsets');
  const { curve } = await runOn(staged, {
    record: (record) => record.type === 'reading' && record.index === 70 && staged.chamber.model.outputs[1].losePhase(),
  });
  expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-40);
});

test('drift during a pause is found before the next point', async () => {
  const staged = stage({}, {}, 'offsets');
  let pauseAt = false;
  const { curve } = await runOn(staged, {
    record: (record) => {
      pauseAt = record.type === 'reading' && record.index === 85;
    },
    waitWhilePaused: async () => {
      if (pauseAt) staged.chamber.model.outputs[0].wanderDeg = () => 9;
      return pauseAt;
    },
  });
  expect(errorDb(curve, truePattern(staged, curve.anglesDeg))).toBeLessThan(-40);
});

test('a generator that dies in mid-sweep stops it, and is named', async () => {
  const staged = stage({}, {}, 'offsets');
  const points: number[] = [];
  const run = runOn(staged, {
    record: (record) => {
      if (record.type !== 'reading' || record.index === undefined) return;
      points.push(record.index);
      if (record.index === 20) staged.chamber.model.outputs[3].set({ rfOn: false });
    },
  });
  await expect(run).rejects.toThrow(/Element 4 \(generator 4\) now reads/);
  expect(points.at(-1)).toBe(20);
});

const RUNS = studySize(18, 60);

test(`over ${RUNS} runs, the 95 % band holds the truth at 90 to 99 % of points`, async () => {
  const methods = ['over-the-air', 'offsets', 'connectors'] as const;
  const held = methods.map((): boolean[] => []);
  for (let seed = 1; seed <= RUNS; seed++) {
    const method = methods[seed % 3];
    const staged = stage({}, { seed, driftDegPerReading: seed % 2 === 0 ? 0.1 : 0.002 }, method);
    const { curve } = await runOn(staged);
    const truth = method === 'over-the-air' ? referenceTheory(curve) : truePattern(staged, curve.anglesDeg);
    truth.forEach((field, i) => {
      const levelDb = Math.max(-100, 20 * Math.log10(field));
      held[seed % 3].push(levelDb >= Number(curve.band?.lowDb[i]) && levelDb <= Number(curve.band?.highDb[i]));
    });
  }
  for (const points of held) {
    const share = points.filter(Boolean).length / points.length;
    expect(share).toBeGreaterThanOrEqual(0.9);
    expect(share).toBeLessThanOrEqual(0.99);
  }
});
