import { expect, test } from 'vitest';
import { cutDirection, unitVector } from '../array/geometry';
import { cutCaveats } from '../curves/cut-limits';
import { drawingAnglesDeg, theoryCurve } from '../curves/model-curves';
import { beamFigures } from '../metrics/beam';
import { planeOf } from '../patterns/placement';
import { withAngles } from './angles';
import { referencePlan } from './plan';
import { type Plan, type PlanInput, planSchema } from './schema';

const grid = (plane: 'xy' | 'xz' | 'yz') =>
  ({ kind: 'grid', columns: 4, rows: 4, spacingWavelengths: 0.5, plane }) as const;
const table = (...points: number[][]): PlanInput['array'] => ({
  kind: 'custom',
  elements: points.map(([xM, yM, zM]) => ({ xM, yM, zM })),
});
const beamOf = (plan: Plan) => beamFigures(theoryCurve(plan, drawingAnglesDeg(plan, 'sweep')), plan);
const near = (vector: readonly number[]) => vector.map((part) => expect.closeTo(part, 6));
const half = Math.SQRT1_2;

test.each<[string, PlanInput['array'], number[], number[], number[]]>([
  ['line', { kind: 'linear', count: 8, spacingWavelengths: 0.5 }, [0, 1, 0], [1, 0, 0], [0, 0, 1]],
  ['x–z grid', grid('xz'), [0, 1, 0], [1, 0, 0], [0, 0, 1]],
  ['x–y grid', grid('xy'), [0, 0, 1], [1, 0, 0], [0, 1, 0]],
  ['y–z grid', grid('yz'), [1, 0, 0], [0, 1, 0], [0, 0, 1]],
  ['circle', { kind: 'circular', count: 8, radiusWavelengths: 0.6 }, [0, 0, 1], [1, 0, 0], [0, 1, 0]],
  ['table along y', table([0, 0, 0], [0, 0.06, 0], [0, 0.12, 0]), [1, 0, 0], [0, 1, 0], [0, 0, 1]],
  ['tilted table', table([0, 0, 0], [0.06, 0, 0], [0, -0.04, 0.04]), [0, half, half], [1, 0, 0], [0, -half, half]],
])('a %s has its horn and both cuts about its normal', (_, array, normal, across, up) => {
  const [azimuth, elevation] = (['azimuth', 'elevation'] as const).map((cut) =>
    referencePlan({ array, angles: 'broadside', sweep: { cut } }),
  );
  expect(unitVector(azimuth.horn)).toEqual(near(normal));
  expect([azimuth.sweep.fromDeg, azimuth.sweep.toDeg]).toEqual([-90, 90]);
  expect(unitVector(cutDirection(elevation.sweep, 0))).toEqual(near(normal));
  expect(unitVector(cutDirection(azimuth.sweep, 90))).toEqual(near(across));
  expect(unitVector(cutDirection(elevation.sweep, 90))).toEqual(near(up));
  expect(cutCaveats(elevation)).toEqual([]);
});

test('30° from broadside is φ = 60° for a line, and parsing again changes nothing', () => {
  const array = { kind: 'linear', count: 8, spacingWavelengths: 0.5 } as const;
  const plan = referencePlan({ array, angles: 'broadside', steering: { azimuthDeg: 30 } });
  expect(plan.steering).toMatchObject({ thetaDeg: 90, phiDeg: 60 });
  expect(beamOf(plan).pointingDeg?.value).toBeCloseTo(30, 1);
  expect(planSchema.parse(plan)).toEqual(plan);
  expect(beamOf(withAngles(plan, 'theta-phi')).pointingDeg?.value).toBeCloseTo(60, 1);
  expect(withAngles(withAngles(plan, 'theta-phi'), 'broadside').steering).toEqual(plan.steering);
});

test('the horn and the cut follow a change of plane', () => {
  const plan = planSchema.parse({ ...referencePlan({ array: grid('xz'), angles: 'broadside' }), array: grid('xy') });
  expect(plan.horn.thetaDeg).toBe(0);
  expect(planeOf(plan.sweep)).toEqual({ cut: 'elevation', atDeg: 0 });
  expect(planeOf({ ...plan.sweep, cut: 'elevation' })).toEqual({ cut: 'elevation', atDeg: 90 });
});

test('a plan in θ and φ keeps its horn, and is told when that is edge-on', () => {
  const plan = referencePlan({ array: grid('xy') });
  expect(plan.horn).toEqual({ thetaDeg: 90, phiDeg: 90 });
  expect(cutCaveats(plan).join()).toMatch(/horn is 90° from broadside/);
});
