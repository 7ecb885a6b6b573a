import { expect, test } from 'vitest';
import { referencePlan } from '../plan/plan';
import type { PlanInput } from '../plan/schema';
import { cutCaveats } from './cut-limits';
import { drawingAnglesDeg, modelCurves } from './model-curves';

function modelsOf(changes: Partial<PlanInput>) {
  const plan = referencePlan(changes);
  return { ...modelCurves(plan, [], drawingAnglesDeg(plan, 'sweep')), caveats: cutCaveats(plan) };
}

const square = { kind: 'grid', columns: 2, rows: 2, spacingWavelengths: 1 } as const;

test('the reference array and its difference pattern need no caveat', () => {
  expect(modelsOf({}).caveats).toEqual([]);
  const array = { kind: 'linear' as const, count: 4, spacingWavelengths: 0.5, phasesDeg: [0, 0, 180, 180] };
  expect(modelsOf({ array }).caveats).toEqual([]);
});

test('a cut in a null is not blown up from rounding errors', () => {
  // Steered to θ = 60°, rows one wavelength apart are in antiphase at θ = 90°.
  const { curves, caveats } = modelsOf({ array: square, steering: { thetaDeg: 60, phiDeg: 90 } });
  expect(new Set(curves[0].levelsDb)).toEqual(new Set([-100]));
  expect(caveats).toEqual([expect.stringContaining('null')]);
});

test('a cut that misses the beam says by how much', () => {
  // The rows give |cos(π·cos 70°)| = 0.476.
  const { caveats } = modelsOf({ array: square, steering: { thetaDeg: 70, phiDeg: 90 } });
  expect(caveats).toEqual([expect.stringContaining('6.4 dB below')]);
});

test('a sector that leaves out the peak says so', () => {
  // The highest side lobe of four uniform elements.
  const { caveats } = modelsOf({ sweep: { fromDeg: 42, toDeg: 75 } });
  expect(caveats).toEqual([expect.stringContaining('outside the swept sector, 11.3 dB')]);
});

test('a step too coarse for the lobes is pointed out', () => {
  const array = { kind: 'linear', count: 64, spacingWavelengths: 0.5 } as const;
  expect(modelsOf({ array }).caveats).toEqual([expect.stringContaining('1.8°')]);
  expect(modelsOf({ array, sweep: { stepDeg: 0.5 } }).caveats).toEqual([]);
});
