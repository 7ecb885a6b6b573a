import { expect, test } from 'vitest';
import type { Curve } from '../curves/curve';
import { drawingAnglesDeg, theoryCurve } from '../curves/model-curves';
import { referencePlan } from '../plan/plan';
import type { PlanInput } from '../plan/schema';
import { beamFigures } from './beam';

const line = (count: number, spacingWavelengths: number) => ({ kind: 'linear', count, spacingWavelengths }) as const;

/** The same levels as theory has, read as a curve of that kind. */
function figuresOf(changes: Partial<PlanInput>, kind: Curve['kind'] = 'theory') {
  const plan = referencePlan({ angles: 'broadside', ...changes });
  return beamFigures({ ...theoryCurve(plan, drawingAnglesDeg(plan, 'sweep')), kind }, plan);
}

test.each<[string, Partial<PlanInput>, number]>([
  ['a uniform line at λ/2 is N', { array: line(16, 0.5) }, 16],
  ['and stays N when steered', { array: line(8, 0.5), steering: { azimuthDeg: 30 } }, 8],
  ['a uniform line at λ is N', { array: line(4, 1) }, 4],
  ['an endfire line at λ/4 is N', { array: line(8, 0.25), steering: { azimuthDeg: 90 } }, 8],
  // (Σw)²/Σw² for 1, 4, 6, 4, 1.
  ['a binomial line at λ/2', { array: line(5, 0.5), taper: { kind: 'binomial' } }, 256 / 70],
  ['a pair at λ/4 is 2/(1 + sinc(π/2))', { array: line(2, 0.25) }, 2 / (1 + 2 / Math.PI)],
])('directivity: %s', (_, changes, ratio) => {
  for (const kind of ['theory', 'measured'] as const)
    expect(figuresOf(changes, kind).directivityDbi?.value).toBeCloseTo(10 * Math.log10(ratio), 2);
});

test('one cut gives no directivity for a grid, for part of a line’s pattern, or with an element’s pattern in it', () => {
  const array = { kind: 'grid', columns: 2, rows: 2, spacingWavelengths: 0.5 } as const;
  // Only the two diagonals couple, at √2·π.
  const mean = 4 + (4 * Math.sin(Math.SQRT2 * Math.PI)) / (Math.SQRT2 * Math.PI);
  expect(figuresOf({ array }).directivityDbi?.value).toBeCloseTo(10 * Math.log10(16 / mean), 3);
  expect(figuresOf({ array }, 'measured').directivityDbi).toBeNull();
  expect(figuresOf({ array: line(8, 0.5), sweep: { fromDeg: -60, toDeg: 60 } }, 'measured').directivityDbi).toBeNull();
  expect(figuresOf({ array: line(8, 0.5) }, 'far-field').directivityDbi).toBeNull();
});

test('of the two places where a line’s beam crosses a full circle, the one in front is its pointing', () => {
  const { pointingDeg, widthDeg, sideLobeDb } = figuresOf({
    array: line(32, 0.5),
    steering: { azimuthDeg: -30 },
    sweep: { fromDeg: -180, toDeg: 180 },
  });
  expect(pointingDeg?.value).toBeCloseTo(-30, 1);
  // 0.886·λ/(N·d·cos θ)
  expect(widthDeg?.value).toBeCloseTo(((0.886 / (16 * Math.cos(Math.PI / 6))) * 180) / Math.PI, 1);
  expect(sideLobeDb?.value).toBeCloseTo(-13.23, 1);
});
