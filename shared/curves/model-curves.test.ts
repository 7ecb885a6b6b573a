import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arrayFactor } from '../array/array-factor';
import { hornPhaseRad, sweepAnglesDeg } from '../array/geometry';
import { referencePlan } from '../plan/plan';
import type { PlanInput } from '../plan/schema';
import { drawingAnglesDeg, modelCurves, theoryCurve } from './model-curves';

const rad = (angleDeg: number) => (angleDeg * Math.PI) / 180;
const line = (count: number, psi: number) =>
  Math.abs(Math.sin(psi / 2)) < 1e-9 ? 1 : Math.abs(Math.sin((count * psi) / 2) / (count * Math.sin(psi / 2)));

function expectTheory(changes: Partial<PlanInput>, field: (angleRad: number) => number) {
  const plan = referencePlan(changes);
  const { anglesDeg, levelsDb } = theoryCurve(plan, sweepAnglesDeg(plan.sweep));
  const peak = Math.max(...anglesDeg.map((angleDeg) => field(rad(angleDeg))));
  expect(levelsDb.map((levelDb) => 10 ** (Number(levelDb) / 20))).toEqual(
    anglesDeg.map((angleDeg) => expect.closeTo(field(rad(angleDeg)) / peak, 4)),
  );
}

describe('theory against closed forms', () => {
  test('the reference array', () => expectTheory({}, (phi) => line(4, 2 * Math.PI * Math.cos(phi))));

  test('a line steered to 60° points there, and not to 120°', () =>
    expectTheory({ array: { kind: 'linear', count: 8, spacingWavelengths: 0.5 }, steering: { phiDeg: 60 } }, (phi) =>
      line(8, Math.PI * (Math.cos(phi) - 0.5)),
    ));

  test('a leading element turns the beam away from itself', () =>
    expectTheory({ array: { kind: 'linear', count: 2, spacingWavelengths: 0.25, phasesDeg: [0, 90] } }, (phi) =>
      Math.abs(Math.cos((Math.PI / 4) * (Math.cos(phi) + 1))),
    ));

  test('a grid is the product of two lines, in an elevation cut', () =>
    expectTheory(
      {
        array: { kind: 'grid', columns: 4, rows: 3, spacingWavelengths: 0.5, rowSpacingWavelengths: 0.7 },
        sweep: { cut: 'elevation', phiDeg: 40, fromDeg: -180, toDeg: 180 },
      },
      (theta) => line(4, Math.PI * Math.sin(theta) * Math.cos(rad(40))) * line(3, 1.4 * Math.PI * Math.cos(theta)),
    ));

  test('a dense ring gives the Bessel function J₀', () => {
    const besselJ0 = (x: number) =>
      Array.from({ length: 30 }).reduce<[number, number]>(
        ([total, term], _, k) => [total + term, (-term * x * x) / (4 * (k + 1) ** 2)],
        [0, 1],
      )[0];
    expectTheory(
      { array: { kind: 'circular', count: 32, radiusWavelengths: 1 }, sweep: { cut: 'elevation' } },
      (theta) => Math.abs(besselJ0(2 * Math.PI * Math.sin(theta))),
    );
  });

  test('any table of elements gives the plain sum', () => {
    const number = (size: number) => fc.double({ min: -size, max: size, noNaN: true });
    const element = fc.record({
      positionM: fc.tuple(number(5), number(5), number(5)),
      amplitude: number(1),
      phaseDeg: number(720),
    });
    const property = fc.property(
      fc.array(element, { minLength: 1 }),
      number(180),
      number(360),
      (elements, thetaDeg, phiDeg) => {
        const [theta, phi] = [rad(thetaDeg), rad(phiDeg)];
        const total = (part: (angle: number) => number) =>
          elements.reduce((sum, { positionM: [x, y, z], amplitude, phaseDeg }) => {
            const pathM = Math.sin(theta) * (x * Math.cos(phi) + y * Math.sin(phi)) + z * Math.cos(theta);
            return sum + amplitude * part((2 * Math.PI * 1e10 * pathM) / 299_792_458 + rad(phaseDeg));
          }, 0);
        expect(arrayFactor(elements, 1e10, [{ thetaDeg, phiDeg }])[0]).toBeCloseTo(
          Math.hypot(total(Math.cos), total(Math.sin)),
          9,
        );
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

test('at 8 m, the path to an outer element is longer by x²/2R', () => {
  const xM = 0.1835;
  const phaseRad = hornPhaseRad([xM, 0, 0], 2.45e9, { thetaDeg: 90, phiDeg: 90, distanceM: 8 });
  expect(phaseRad).toBeCloseTo((-2 * Math.PI * xM ** 2) / (16 * 0.122364), 4);
});

test('a one-bit phase shifter can only add or cancel a pair', () => {
  const array = { kind: 'custom' as const, elements: [{ xM: 0 }, { xM: 0.061 }] };
  const { curves } = modelCurves(referencePlan({ array, phaseStepDeg: 180 }), [], [10, 55, 65, 90]);
  expect(curves[1].levelsDb).toEqual([-100, -100, 0, 0]);
});

test('drawing angles are finer than a coarse sweep, and hold all of its angles', () => {
  const plan = referencePlan({ sweep: { fromDeg: 170, toDeg: 20, stepDeg: 7.5 } });
  const drawn = drawingAnglesDeg(plan, 'sweep');
  expect(drawn).toEqual(expect.arrayContaining(sweepAnglesDeg(plan.sweep)));
  expect(drawn[1] - drawn[0]).toBeLessThanOrEqual(1);
  expect(drawingAnglesDeg(plan, 'circle').at(-1)).toBe(380);
});
