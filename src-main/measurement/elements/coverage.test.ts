import { expect, test } from 'vitest';
import { range } from '../../../shared/math/range';
import { mean } from '../../../shared/math/statistics';
import { fieldToDb, wrap180 } from '../../../shared/math/units';
import { diagnose } from '../../../shared/metrics/diagnosis';
import { planSchema } from '../../../shared/plan/schema';
import { measureOn } from '../../acceptance/testing/measure';
import { fullStudy, studySize } from '../../testing/study';
import { startChamber } from '../../virtual-chamber/chamber';

const SEEDS = studySize(12, 100);

async function scoreOf(virtualBench, seed) {
  const plan = planSchema.parse({
    frequencyHz: 5.8e9,
    band: { fromHz: 5e9, toHz: 6.5e9, points: 151 },
    gate: 'auto',
    array: { kind: 'linear', count: 8, spacingM: 0.026 },
    alignment: { method: 'none' },
    sweep: { settleMs: 0 },
    virtualBench,
  });
  const chamber = await startChamber({ plan, seed, instruments: 'by-hand' });
  const { session, curve } = await measureOn(chamber, plan).finally(chamber.close);
  const truthDb = chamber.truth
    .pattern(
      range(181).map((phiDeg) => ({ thetaDeg: 90, phiDeg })),
      5.8e9,
    )
    .map(fieldToDb);
  const errors = chamber.truth.errorsAt(5.8e9);
  const elements = diagnose(session).elements.slice(1);
  const share = (held: boolean[]) => mean(held.map(Number));
  return [
    share(truthDb.map((levelDb, i) => levelDb >= curve.band.lowDb[i] - 1e-6 && levelDb <= curve.band.highDb[i] + 1e-6)),
    share(
      elements.map(
        ({ phaseDeg, sigmaDeg }, n) => Math.abs(wrap180(phaseDeg - errors[n + 1].phaseDeg)) <= 1.96 * sigmaDeg,
      ),
    ),
    share(elements.map(({ gainDb, sigmaDb }, n) => Math.abs(gainDb - errors[n + 1].gainDb) <= 1.96 * sigmaDb)),
  ];
}

test.each(studySize(['rough-lab'], ['ordinary', 'good-lab', 'rough-lab']))(
  'by hand, the intervals hold the truth on a bench that is %s',
  async (bench) => {
    const scores = [];
    for (const seed of range(SEEDS)) scores.push(await scoreOf(bench, seed + 1));
    const shares = range(3).map((part) => mean(scores.map((score) => score[part])));
    if (fullStudy)
      console.log(`By hand, ${bench}: curve, phases and gains ${shares.map((share) => (100 * share).toFixed(0))} %`);
    for (const share of shares) expect(share).toBeGreaterThan(0.9);
  },
  300_000,
);
