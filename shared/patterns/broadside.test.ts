import { expect, test } from 'vitest';
import { arrayElements } from '../array/elements';
import { referencePlan } from '../plan/plan';
import { broadsideIn } from './broadside';
import { simulationCurves } from './simulation';
import { patternOf, rad, steps, tableOf } from './testing/model';

const grid = (plane: 'xy' | 'yz') => ({ kind: 'grid', rows: 3, columns: 2, spacingWavelengths: 0.5, plane }) as const;

test.each([
  [{}, { angleDeg: 90, isReversed: true }],
  [{ sweep: { fromDeg: -180, toDeg: 0 } }, { angleDeg: -90, isReversed: false }],
  [{ sweep: { cut: 'elevation', fromDeg: -90, toDeg: 90 } }, { angleDeg: 0, isReversed: false }],
  [
    { array: grid('yz'), sweep: { fromDeg: -90, toDeg: 90 } },
    { angleDeg: 0, isReversed: false },
  ],
  [{ array: grid('xy') }, undefined],
] as const)('the broadside of %j is %j', (changes, broadside) => {
  const plan = referencePlan(changes);
  expect(broadsideIn(plan.sweep, arrayElements(plan))).toEqual(broadside);
});

test.each(['azimuth', 'elevation'] as const)(
  'in the %s cut from broadside, a turntable’s angles are the cut’s own',
  (cut) => {
    const plan = referencePlan({ array: grid('xy'), angles: 'broadside', sweep: { cut } });
    const table = tableOf('range', steps(-80, 80, 1), (angleDeg) => -Math.abs(angleDeg - 20) / 10, {
      role: 'measured',
    });
    const { curves, warnings } = simulationCurves(plan, [table], [-90, -40, 0, 20, 60]);
    expect(curves[0].levelsDb).toEqual([null, ...[-6, -2, 0, -4].map((levelDb) => expect.closeTo(levelDb, 6))]);
    expect(warnings.join()).not.toMatch(/broadside/);
  },
);

test('a full pattern is cut from broadside towards +x', () => {
  const leaning = patternOf('model', (thetaDeg, phiDeg) => [
    2 + Math.sin(rad(thetaDeg)) * Math.cos(rad(phiDeg)),
    0,
    0,
    0,
  ]);
  const [{ levelsDb }] = simulationCurves(referencePlan({ angles: 'broadside' }), [leaning], [-90, 0, 90]).curves;
  expect(levelsDb).toEqual([1, 2, 3].map((field) => expect.closeTo(20 * Math.log10(field / 3), 3)));
});
