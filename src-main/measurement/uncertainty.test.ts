// A few seeds of each study in e2e/bench/uncertainty.mjs, and what a user is told on each kind of bench.
import { describe, expect, test } from 'vitest';
import type { Session } from '../../shared/session/session';
import { summarise } from '../../shared/session/summary';
import { fullStudy, studySize } from '../testing/study';
import { runOn, stage } from './testing/direct-run';
import { BENCHES, coverage, line, overSeeds, perfect, scoredRun } from './testing/studies';

const CHEBYSHEV = { ...line(16), taper: { kind: 'chebyshev' as const, sideLobeDb: -40 } };
const FAST = { sweep: { mode: 'fast' as const } };
const runs = (count: number, ...[changes, hidden, method]: Parameters<typeof scoredRun>) =>
  overSeeds(count, (seed) => scoredRun(changes, { ...hidden, seed }, method));
const noticesOf = ({ notices }: Session) => notices.map(({ text }) => text).join('\n');

test.each([
  [4, 8],
  [16, 2],
  [64, 1],
])('with %i elements, the band and the elements’ σ hold the truth on drifting benches', async (count, seeds) => {
  const names = count === 64 ? ['walk 2°/√min', 'ordinary'] : Object.keys(BENCHES);
  const scored = [];
  for (const [k, name] of names.entries()) {
    if (!fullStudy && name !== 'ordinary') continue;
    const run = (seed: number) =>
      scoredRun(count === 4 ? {} : line(count), { ...BENCHES[name], seed: seed + k * seeds });
    const own = await overSeeds(seeds, run);
    expect(coverage(own).band, name).toSatisfy((share: number) => share >= 90 && share <= 99);
    scored.push(...own);
  }
  // Element 1's own error is in every other's, so a few runs give these shares only roughly.
  const { phases, gains } = coverage(scored);
  expect((phases + gains) / 2).toSatisfy((share: number) => share >= 88 && share < 100);
});

describe('a −40 dB Chebyshev on an ordinary bench', () => {
  test('if perfect, has no suspect, and side lobes that are said to be beyond the bench', async () => {
    const scored = await runs(studySize(1, 4), CHEBYSHEV, { ...BENCHES.ordinary, ...perfect(16) });
    for (const { session, diagnosis } of scored) {
      expect(diagnosis?.suspects).toEqual([]);
      expect(diagnosis?.sentences[0]).toMatch(/^No error stands out of the noise. This bench resolves/);
      const { lobes, warnings } = summarise(session);
      expect(warnings.join()).toContain('at −40 dB, lie below what this bench can show');
      const [lowDb, highDb] = lobes[1].analysis.highestSideLobeIntervalDb ?? [];
      expect([Number(lowDb) < -40, Number(highDb) > -40]).toEqual([true, true]);
    }
  });

  test('has σ that include the error of its weak first element', async () => {
    expect(coverage(await runs(12, { ...CHEBYSHEV, ...FAST }, BENCHES.ordinary)).phases).toBeGreaterThan(85);
  });

  test('has a 15° fault named, in the sentences and the picture alike', async () => {
    for (const { diagnosis } of await runs(studySize(1, 3), CHEBYSHEV, {
      ...BENCHES.ordinary,
      ...perfect(16, { 8: 15 }),
    })) {
      expect(diagnosis?.suspects).toEqual([8]);
      expect(diagnosis?.sentences[0]).toMatch(/^Element 8 leads by 1\d°/);
      expect(diagnosis?.elements.flatMap((element, n) => (element?.suspect ? [n + 1] : []))).toEqual([8]);
    }
  });
});

describe('at the connectors', () => {
  test.each([0.3, 0.002])('±3°/min is taken out, at %f s a reading', async (readingS) => {
    const hidden = { driftDegPerMin: 3, driftDegPerReading: 0, pace: { readingS, cableChangeS: 45 } };
    for (const { missDeg, phaseSigmas } of (await runs(studySize(1, 4), line(8), hidden, 'connectors')).flatMap(
      ({ misses }) => misses,
    ))
      expect([Math.abs(missDeg) < 2.5, Math.abs(phaseSigmas) < 3]).toEqual([true, true]);
  });

  test('a random walk is in σ, also where switching RF moves the phases', async () => {
    for (const flaws of [{}, { rfDisturbsPhase: true, levelShiftsPhase: true }])
      expect(
        coverage(await runs(studySize(4, 10), {}, { walkDegPerRootMin: 2, flaws }, 'connectors')).phases,
      ).toBeGreaterThan(85);
  });

  test.each([
    [2, /swap seems not to have been made. Try again. Swap them/],
    [3, /signals of cables 1 and 3 .* Try again. Leave cable 1 on input A/],
    [5, /Try again. Put each cable back/],
  ])('step %i, left undone, is asked for again', async (undone, text) => {
    const staged = stage({}, {}, 'connectors');
    const prompts: string[] = [];
    const { session } = await runOn(staged, {
      ask: async (prompt) =>
        prompts.push(prompt.text) === undone ? undefined : staged.chamber.connect(prompt.cabling),
    });
    expect([prompts.length, prompts[undone]]).toEqual([6, expect.stringMatching(text)]);
    const phasesDeg = staged.chamber.truth.errors.map(({ phaseDeg }) => expect.closeTo(phaseDeg, -0.3));
    expect(session.responses?.elements.map((element) => element?.phaseDeg)).toEqual(phasesDeg);
  });

  test('a swap that is never made gets a warning', async () => {
    const staged = stage({}, {}, 'connectors');
    const { session } = await runOn(staged, {
      ask: async ({ step, cabling }) => (step === 2 ? undefined : staged.chamber.connect(cabling)),
    });
    expect(noticesOf(session)).toContain('If it was not made');
  });
});

test.each([
  [1, -50],
  [2, -53],
])(
  'a quiet bench with %i averages is within %i dB in 260 readings, with nothing to remark',
  async (averages, mostDb) => {
    const scored = await runs(7, { sweep: { averages } }, {});
    expect(scored.map(({ errorDb }) => errorDb).sort((a, b) => a - b)[3]).toBeLessThan(mostDb);
    expect(scored.filter(({ session }) => session.readingCount > 260 || session.notices.length > 0)).toEqual([]);
  },
);

test('the same drift for each reading gives the same curve at any pace', async () => {
  const errorAt = async (readingS: number) => {
    const perReading = { walkDegPerRootMin: 0.14 * Math.sqrt(60 / readingS), driftDegPerMin: (0.02 * 60) / readingS };
    return (await scoredRun({}, { ...perReading, pace: { readingS, cableChangeS: 0 } })).errorDb;
  };
  expect(await errorAt(0.002)).toBeCloseTo(await errorAt(5), 1);
});

describe('a disturbance is called what it is', () => {
  test.each([
    [0.1, 27],
    [0.05, 12],
  ])('bursts in %f of sweeps, %i dB below the peak', async (share, belowPeakDb) => {
    for (const method of ['offsets', 'over-the-air'] as const) {
      for (const { session, errorDb } of await runs(studySize(2, 4), {}, { bursts: { share, belowPeakDb } }, method)) {
        expect(errorDb).toBeLessThan(-40);
        expect(noticesOf(session)).toMatch(/^There is interference[^\n]*$/);
      }
    }
  });

  test.each([
    ['quiet', 3, 'The level of element 3 stepped up by 0.8 dB'],
    ['quiet', undefined, 'or the receiver’s gain, stepped up by 0.8 dB'],
    ['ordinary', 3, 'The level of element 3 stepped up'],
  ])('a level step on a %s bench, in generator %s', async (name, generator, text) => {
    const scored = await runs(3, {}, { ...BENCHES[name], levelStep: { atS: 30, sizeDb: 0.8, generator } });
    expect(coverage(scored).band).toBeGreaterThan(88);
    for (const { session } of scored) {
      expect(noticesOf(session)).toContain(text);
      expect(noticesOf(session)).not.toMatch(/jumped|interference/);
    }
  });

  test('a phase jump', async () => {
    const staged = stage({}, BENCHES.ordinary, 'offsets');
    const { session } = await runOn(staged, {
      record: (record) => {
        if (record.type === 'reading' && record.index === 70) staged.chamber.model.outputs[1].wanderDeg = () => 25;
      },
    });
    expect(noticesOf(session)).toMatch(/^A phase jumped[^\n]*$/);
  });
});

test('a horn at 5 m that was not entered is found, and no element is blamed', async () => {
  for (const { session, diagnosis } of await runs(2, line(16), { ...perfect(16), hornDistanceM: 5 })) {
    expect([diagnosis?.apparentHornDistanceM, diagnosis?.suspects]).toEqual([expect.closeTo(5, 0.3), []]);
    expect(summarise(session).warnings.join()).toMatch(/No distance is given.*with the horn at [45]\.\d\d m/);
  }
});

test('a fault is found through the curvature, and an array’s own errors are not taken for any', async () => {
  const { diagnosis } = await scoredRun(line(16), { ...perfect(16, { 5: -12 }), hornDistanceM: 3 });
  expect([diagnosis?.apparentHornDistanceM, diagnosis?.suspects]).toEqual([expect.closeTo(3, 0.3), [5]]);
  for (const changes of [{}, line(8)])
    for (const run of await runs(4, { ...changes, ...FAST }, {}))
      expect(run.diagnosis?.apparentHornDistanceM).toBeUndefined();
});

describe('a noisy bench is not refused', () => {
  test.each([
    { noiseDb: 0.2 },
    { noiseDb: 0.1, jitterDeg: 1.5 },
    { phaseStepDeg: 5.625, jitterDeg: 3, levelRippleDb: 0.5 },
  ])('in fast mode with %j', async (hidden) => {
    const scored = await runs(studySize(6, 15), FAST, hidden);
    expect(scored.filter(({ curve }) => curve.kind !== 'reconstructed')).toHaveLength(0);
    expect(coverage(scored).band).toBeGreaterThan(85);
  });

  test.each([
    [CHEBYSHEV, { noiseDb: 0.2, jitterDeg: 2 }],
    [{}, { rangeDb: 20, noiseDb: 0.5 }],
    [line(16), { rangeDb: 28 }],
  ])('over the air, with %j and %j', async (changes, hidden) => {
    expect(coverage(await runs(2, changes, hidden, 'over-the-air')).band).toBeGreaterThan(88);
  });

  test.each([
    [{ stuck: [2] }, /generator 2 is stuck/],
    [{ dead: [3] }, /No signal .* element 3/],
  ])('but %j still stops it', async (flaws, message) => {
    for (const changes of [{}, line(16)])
      await expect(scoredRun(changes, { ...BENCHES['rough lab'], flaws })).rejects.toThrow(message);
  });
});
