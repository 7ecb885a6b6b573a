import { onTestFinished } from 'vitest';
import { cutDirection } from '../../../shared/array/geometry';
import type { Curve } from '../../../shared/curves/curve';
import { dbToField, degToRad } from '../../../shared/math/units';
import type { Plan, VirtualInstruments } from '../../../shared/plan/schema';
import { type Chamber, type ChamberOptions, startChamber } from '../../virtual-chamber/chamber';

/** A chamber that lasts for the current test. */
export async function chamberForTest<Kind extends VirtualInstruments = 'generators'>(
  options: ChamberOptions & { readonly instruments?: Kind },
): Promise<Chamber<Kind>> {
  const chamber = await startChamber(options);
  onTestFinished(() => chamber.close());
  return chamber;
}

/** The plan, with the offsets that an alignment at the chamber's connectors would find. */
export const withTrueOffsets = (plan: Plan, { truth }: Chamber): Plan => ({
  ...plan,
  alignment: { method: 'offsets', ...truth.offsets() },
});

/** |sin(4π cosφ) / (4 sin(π cosφ))|, written so that it has no 0/0. */
export function referenceTheory(phiDeg: number): number {
  const halfPsi = Math.PI * Math.cos(degToRad(phiDeg));
  return Math.abs(Math.cos(halfPsi) * Math.cos(2 * halfPsi));
}

export const truePattern = ({ truth }: Chamber, { sweep }: Plan, { anglesDeg }: Curve): number[] =>
  truth.pattern(anglesDeg.map((angleDeg) => cutDirection(sweep, angleDeg)));

/** Each point's field less the expected one, both relative to their peaks. A missing point is NaN. */
export const fieldErrors = ({ levelsDb }: Curve, expected: readonly number[]): number[] =>
  expected.map((field, i) => dbToField(levelsDb[i] ?? Number.NaN) - field);
