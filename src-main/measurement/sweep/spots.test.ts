import { expect, test } from 'vitest';
import { arrayFactor } from '../../../shared/array/array-factor';
import { diagnose } from '../../../shared/metrics/diagnosis';
import { readingCurves } from '../../../shared/session/curves';
import { elementsAsBuilt } from '../../../shared/session/responses';
import { errorDb, lineFactor, referenceTheory, runOn, stage, truePattern } from '../testing/direct-run';

const fast = { sweep: { mode: 'fast' as const } };

test.each(['over-the-air', 'offsets'] as const)('with %s, 30 readings give the cut within −40 dB', async (method) => {
  for (let seed = 1; seed <= 40; seed++) {
    const staged = stage(fast, { seed }, method);
    const { curve } = await runOn(staged);
    expect(curve.kind).toBe('reconstructed');
    const truth = method === 'offsets' ? truePattern(staged, curve.anglesDeg) : referenceTheory(curve);
    expect(errorDb(curve, truth)).toBeLessThan(-40);
    expect(staged.chamber.truth.readings()).toBeLessThanOrEqual(30);
  }
});

test('the spots fall on lobes and in nulls', async () => {
  const { session } = await runOn(stage(fast, {}, 'over-the-air'));
  const fields = session.spots.map(({ index }) => lineFactor(4, 1, index));
  expect(fields.filter((field) => field > 0.99)).toHaveLength(1);
  expect(fields.filter((field) => field > 0.26 && field < 0.28)).toHaveLength(2);
  expect(fields.filter((field) => field < 0.04)).toHaveLength(3);
});

test('the same readings give directions off the cut', async () => {
  const array = { kind: 'grid' as const, columns: 3, rows: 2, spacingWavelengths: 0.7 };
  const staged = stage({ ...fast, array }, {}, 'offsets');
  const { session } = await runOn(staged);
  const directions = [20, 55, 90, 140].flatMap((thetaDeg) => [10, 90, 200].map((phiDeg) => ({ thetaDeg, phiDeg })));
  const fields = [...arrayFactor(elementsAsBuilt(staged.plan, session.responses?.elements ?? []), 2.45e9, directions)];
  expect(fields.map((field) => field / Math.max(...fields))).toEqual(
    staged.chamber.truth.pattern(directions).map((field) => expect.closeTo(field, 2)),
  );
});

test('with an amplifier compressing, the reconstruction is withheld and the stepped sweep offered', async () => {
  const { session } = await runOn(stage(fast, { flaws: { compressionDbm: -38 } }, 'offsets'));
  expect(session.spotCheck?.agrees).toBe(false);
  expect(readingCurves(session).map(({ kind }) => kind)).toEqual(['spots']);
  expect(diagnose(session)).toBeUndefined();
  expect(session.notices.at(-1)?.text).toContain('stepped sweep');
});
