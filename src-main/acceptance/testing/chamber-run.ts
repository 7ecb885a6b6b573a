import { onTestFinished } from 'vitest';
import { cutDirection } from '../../../shared/array/geometry';
import type { Curve } from '../../../shared/curves/curve';
import { dbToField } from '../../../shared/math/units';
import type { Plan } from '../../../shared/plan/schema';
import { type Chamber, type ChamberOptions, startChamber } from '../../virtual-chamber/chamber';

/** A chamber that lasts for the current test. */
export async function chamberForTest(options: ChamberOptions): Promise<Chamber> {
  const chamber = await startChamber(options);
  onTestFinished(() => chamber.close());
  return chamber;
}

/** The plan, with the offsets that an alignment at the chamber's connectors would find. */
export const withTrueOffsets = (plan: Plan, { truth }: Chamber): Plan => ({
  ...plan,
  alignment: { method: 'offsets', ...truth.offsets() },
});

export const truePattern = ({ truth }: Chamber, { sweep }: Plan, { anglesDeg }: Curve): number[] =>
  truth.pattern(anglesDeg.map((angleDeg) => cutDirection(sweep, angleDeg)));

/** Each point's field less the expected one, both relative to their peaks. A missing point is NaN. */
export const fieldErrors = ({ levelsDb }: Curve, expected: readonly number[]): number[] =>
  expected.map((field, i) => dbToField(levelsDb[i] ?? Number.NaN) - field);
