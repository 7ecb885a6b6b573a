import { expect, test } from 'vitest';
import { referencePlan } from '../plan/plan';
import type { ImportedNetwork } from './imported';
import { activeReflections, portMatches } from './network';

/** At 2.45 GHz, midway: S11 = 0.2, S12 = 0.1j, S21 = 0.01 and S22 = 0.5. */
const network: ImportedNetwork = {
  kind: 'network',
  id: 'n',
  fileId: 'n',
  name: 'pair',
  fileName: 'pair.s2p',
  format: 'touchstone',
  assumptions: [],
  ports: 2,
  referenceOhm: [50, 50],
  frequenciesHz: Float64Array.of(2.4e9, 2.5e9),
  s: Float32Array.of(0.2, 0.3, 0, 0.1, 0.01, 0, 0.4, 0, 0.2, -0.3, 0, 0.1, 0.01, 0, 0.6, 0),
};
const pair = { kind: 'linear', count: 2, spacingWavelengths: 0.5 } as const;
const db = (ratio: number): unknown => expect.closeTo(20 * Math.log10(ratio), 4);

test('match and coupling come from the complex values between two points', () => {
  expect(portMatches(network, 2.45e9).ports).toMatchObject([
    { port: 1, reflectionDb: db(0.2), vswr: expect.closeTo(1.5, 5), strongestCoupling: { port: 2, db: db(0.01) } },
    { port: 2, reflectionDb: db(0.5), vswr: expect.closeTo(3, 5), strongestCoupling: { port: 1, db: db(0.1) } },
  ]);
});

test('nothing is extrapolated', () => {
  for (const frequencyHz of [2.39e9, 2.51e9]) {
    expect(portMatches(network, frequencyHz)).toEqual({
      ports: [],
      warnings: [expect.stringContaining('2.4 GHz to 2.5 GHz')],
    });
  }
  expect(portMatches(network, 2.5e9).ports[1].reflectionDb).toEqual(db(0.6));
});

test('Γ₁ = S11 + S12·exp(jπ·cosφ) along the sweep', () => {
  const { ports } = activeReflections(network, referencePlan({ array: pair }), [60, 90, 120]);
  expect(ports[0].levelsDb).toEqual([db(0.1), db(Math.hypot(0.2, 0.1)), db(0.3)]);
});

test('a port that is not driven has no active reflection, and another array has none at all', () => {
  const { ports } = activeReflections(network, referencePlan({ array: { ...pair, amplitudes: [1, 0] } }), [60]);
  expect(ports.map(({ levelsDb }) => levelsDb)).toEqual([[db(0.2)], [null]]);
  expect(activeReflections(network, referencePlan(), [60]).warnings[0]).toContain('2 ports, but the array has 4');
});
