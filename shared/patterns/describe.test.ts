import { expect, test } from 'vitest';
import { describeCoverage, describeImport } from './describe';
import { lopsided, patternOf, steps, tableOf } from './testing/model';

test('a port’s description has its quantity, frequency, cut, port and peak', () => {
  const changes = { role: 'port', port: 3, frequencyHz: 2.45e9, source: 'openEMS', rotateDeg: -10 } as const;
  const item = patternOf(
    'a',
    lopsided,
    { ...changes, peak: { db: -1.234, atDeg: [90, 100] }, assumptions: ['So.'] },
    [90],
  );
  expect(Object.fromEntries(describeImport(item).map(({ label, value }) => [label, value]))).toEqual({
    Format: 'openEMS result, in the CST far-field ASCII layout',
    Quantity: 'Realized gain, dBi',
    Frequency: '2.45 GHz',
    Cut: 'azimuth cut at θ = 90°',
    Role: 'One port of a set',
    Port: '3',
    Components: 'θ and φ, with phase',
    Peak: '−1.23 dBi at θ = 90°, φ = 100°',
    'Rotated by': '−10°',
    Assumed: 'So.',
  });
});

test.each([
  [patternOf('', lopsided), 'a 3-D table of 37 × 72 directions, θ 0° to 180°, φ 0° to 355°'],
  [patternOf('', lopsided, {}, steps(0, 180, 5), [90, 270]), 'the elevation cut at φ = 90°'],
  [patternOf('', lopsided, {}, steps(0, 180, 5), [0, 90]), 'elevation cuts at φ = 0° and 90°'],
  [tableOf('', [-60, 0, 60.5], () => 0), 'a cut taken to be the plan’s, −60° to 60.5°'],
  [tableOf('', [0, 350], () => 0, { axis: 'phase-step' }), 'a phase sweep, steps of 0° to 350°'],
])('coverage %#', (item, text) => {
  expect(describeCoverage(item)).toBe(text);
});
