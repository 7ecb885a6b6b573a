import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gridSampler } from './grid-sampler';
import type { PatternGrid } from './imported';
import { sampleAll } from './placement';
import { dipole, lopsided, patternOf, rad, steps } from './testing/model';

const at = (grid: PatternGrid, thetaDeg: number, phiDeg: number): number[] => [
  ...sampleAll(gridSampler(grid), [{ thetaDeg, phiDeg }]),
];

test('between samples, across the seam and through the poles, it gives the closed form', () => {
  const sampler = gridSampler(patternOf('', lopsided).grid);
  const thetas = fc.oneof(
    fc.integer({ min: 0, max: 18_000 }),
    fc.integer({ min: 0, max: 900 }),
    fc.integer({ min: 17_100, max: 18_000 }),
  );
  fc.assert(
    fc.property(thetas, fc.integer({ min: -72_000, max: 72_000 }), (theta, phi) => {
      const got = sampleAll(sampler, [{ thetaDeg: theta / 100, phiDeg: phi / 100 }]);
      for (const [part, value] of lopsided(theta / 100, phi / 100).entries()) expect(got[part]).toBeCloseTo(value, 5);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('no-field cells do not ring into their neighbours', () => {
  const { grid } = patternOf('', (theta) => [theta <= 90 ? 1 : 0, 0, 0, 0]);
  for (const theta of [72, 83, 88]) expect(at(grid, theta, 12)[0]).toBeCloseTo(1, 9);
  expect(at(grid, 98, 12)[0]).toBe(0);
});

test('a hemisphere and a sector end where their samples do', () => {
  const { grid } = patternOf('', lopsided, {}, steps(0, 90, 5), steps(0, 90, 5));
  expect(at(grid, 88, 88)[0]).toBeCloseTo(lopsided(88, 88)[0], 2);
  expect([at(grid, 92, 40)[0], at(grid, 40, 92)[0], at(grid, 40, 358)[0]]).toEqual([
    Number.NaN,
    Number.NaN,
    Number.NaN,
  ]);
});

test('magnitudes are interpolated as powers, which stay smooth through a null', () => {
  const field = dipole([Math.cos(rad(12)), Math.sin(rad(12)), 0]);
  const { grid } = patternOf('', field, {}, [90]);
  const values = Float32Array.from(grid.phiDeg, (phi) => Math.hypot(...field(90, phi)));
  for (const phi of [11, 13.5, 47])
    expect(at({ ...grid, basis: 'total', values }, 90, phi)[0]).toBeCloseTo(Math.abs(Math.sin(rad(phi - 12))), 4);
});

test('a sample that falls exactly in a null is interpolated through, but a filler in a lobe is not', () => {
  const wave = (phi: number): number => Math.sin(rad(9 * phi));
  const { grid } = patternOf('', (_, phi) => [phi % 20 === 0 ? 0 : wave(phi), 0, 0, 0], {}, [90]);
  for (const phi of [17, 22, 28]) expect(at(grid, 90, phi)[0]).toBeCloseTo(wave(phi), 3);
  const filled = patternOf('', (_, phi) => [phi === 20 ? 0 : 1, 0, 0, 0], {}, [90]).grid;
  for (const phi of [7, 12, 28]) expect(at(filled, 90, phi)[0]).toBeCloseTo(1, 6);
});
