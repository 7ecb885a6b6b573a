import { expect, test } from 'vitest';
import type { Curve } from '../../shared/curves/curve';
import { range } from '../../shared/math/range';
import { maxOf } from '../../shared/math/statistics';
import { referencePlan } from '../../shared/plan/plan';
import { fullStudy, studySize } from '../testing/study';
import { type Chamber, startChamber } from '../virtual-chamber/chamber';
import { FAULT_KINDS, type FaultKind } from '../virtual-chamber/faults';
import { chamberForTest, fieldErrors, referenceTheory, truePattern, withTrueOffsets } from './testing/chamber-run';
import { measureOn } from './testing/measure';

const RUNS = studySize(20, 200);
const POINTS = 20;
const RATE = 0.01;
/** Enough for a calibration that a fault makes start again. */
const SET_UP_READINGS = 83;
/** Runs mostly wait for timeouts, so several share the time. */
const AT_ONCE = 10;
const plan = referencePlan({ sweep: { fromDeg: 33, toDeg: 90, stepDeg: 3, settleMs: 0 } });
/** Noise and a realignment account for about a third of this. An overloaded or stale point is far beyond it. */
const WRONG_FIELD = 0.02;

type Method = (chamber: Chamber, seed: number) => Promise<{ curve: Curve; expected: number[] }>;

const overTheAir: Method = async (chamber) => {
  chamber.inject({ kind: 'random', rate: RATE });
  const { curve } = await measureOn(chamber, plan);
  return { curve, expected: curve.anglesDeg.map(referenceTheory) };
};

/** A lock lost before the elements have been measured voids the offsets for good, so locks hold until then. */
const withOffsets: Method = async (chamber, seed) => {
  chamber.inject({ kind: 'random', rate: RATE, kinds: FAULT_KINDS.filter((kind) => kind !== 'unlock') });
  chamber.inject({
    kind: 'random',
    rate: RATE / 4,
    kinds: ['unlock'],
    afterReadings: SET_UP_READINGS,
    seed: 200 + seed,
  });
  const { curve } = await measureOn(chamber, withTrueOffsets(plan, chamber));
  return { curve, expected: truePattern(chamber, plan, curve) };
};

async function faultyRun(seed: number): Promise<{ faults: FaultKind[]; complaints: string[] }> {
  const chamber = await startChamber({ plan, seed, timeoutMs: 300 });
  const complaints: string[] = [];
  try {
    const { curve, expected } = await (seed % 2 === 0 ? overTheAir : withOffsets)(chamber, seed);
    const worst = maxOf(fieldErrors(curve, expected).map(Math.abs));
    if (curve.levelsDb.filter((levelDb) => levelDb !== null).length !== POINTS) complaints.push('a point was lost');
    if (worst > WRONG_FIELD) complaints.push(`a point is wrong by ${worst.toFixed(3)} of the peak`);
  } catch (error) {
    complaints.push(String(error));
  } finally {
    await chamber.close();
  }
  if (chamber.truth.rfOn().includes(true)) complaints.push('RF was left on');
  const faults = chamber.truth.faults();
  return {
    faults,
    complaints: complaints.map((complaint) => `Seed ${seed}, after ${faults.join(', ')}: ${complaint}`),
  };
}

test(`${RUNS} measurements with random faults end with no wrong point, no lost point and RF off`, async () => {
  const seeds = range(RUNS).values();
  const runs: Awaited<ReturnType<typeof faultyRun>>[] = [];
  const work = async (): Promise<void> => {
    for (const seed of seeds) runs.push(await faultyRun(seed));
  };
  await Promise.all(range(AT_ONCE).map(work));

  expect(runs.flatMap(({ complaints }) => complaints)).toEqual([]);
  const struck = runs.flatMap(({ faults }) => faults);
  expect(struck.length).toBeGreaterThan(RUNS / 2);
  if (!fullStudy) return;
  for (const kind of FAULT_KINDS) expect(struck.filter((each) => each === kind).length, kind).toBeGreaterThan(10);
}, 600_000);

test.each([1, 4, 20])(
  'a lock lost at reading %i, before the elements are measured, voids the offsets',
  async (afterReadings) => {
    for (const on of [1, 2]) {
      const chamber = await chamberForTest({ plan });
      chamber.inject({ kind: 'unlock', on, afterReadings });
      await expect(measureOn(chamber, withTrueOffsets(plan, chamber))).rejects.toThrow(
        `The phase of generator ${on} was lost before the elements had been measured`,
      );
      expect(chamber.truth.rfOn()).not.toContain(true);
    }
  },
);
