import { type Cut, cutDirection, type Direction, dot, unitVector } from '../../shared/array/geometry';
import { arrayNormal } from '../../shared/array/normal';
import type { OpenSession } from '../../shared/contract/state';
import type { Curve } from '../../shared/curves/curve';
import { radToDeg, wrap180 } from '../../shared/math/units';
import { planeOf, samePlane } from '../../shared/patterns/placement';
import { cutThrough, withAngles } from '../../shared/plan/angles';
import type { ArrayConfig } from '../../shared/plan/array-schema';
import { keyOf, sameCut } from '../../shared/plan/compare';
import type { Plan, Sweep } from '../../shared/plan/schema';

export const normalOf = ({ array, frequencyHz }: Plan): Direction => arrayNormal(array, frequencyHz);

const sameDirection = (a: Direction, b: Direction): boolean => dot(unitVector(a), unitVector(b)) > 1 - 1e-9;

/** Whether two cuts count the same kind of angle, so that their curves can share an axis. */
export const sameAxis = (a: Cut, b: Cut): boolean => a.cut === b.cut && !a.broadside === !b.broadside;

/** From one cut's angles to those of another in the same plane, in the turn nearest to the other's sweep. */
export function angleMap(from: Sweep, to: Sweep): ((angleDeg: number) => number) | undefined {
  const [zero, quarter] = [0, 90].map((angleDeg) => unitVector(cutDirection(to, angleDeg)));
  const mapped = (angleDeg: number): number => {
    const direction = unitVector(cutDirection(from, angleDeg));
    return radToDeg(Math.atan2(dot(direction, quarter), dot(direction, zero)));
  };
  const [fromMiddleDeg, toMiddleDeg] = [from, to].map(({ fromDeg, toDeg }) => (fromDeg + toDeg) / 2);
  const middleDeg = toMiddleDeg + wrap180(mapped(fromMiddleDeg) - toMiddleDeg);
  const sign = Math.sign(wrap180(mapped(fromMiddleDeg + 1) - mapped(fromMiddleDeg)));
  const map = (angleDeg: number): number => Number((middleDeg + sign * (angleDeg - fromMiddleDeg)).toFixed(6)) + 0;
  const holds = (angleDeg: number): boolean =>
    sameDirection(cutDirection(from, angleDeg), cutDirection(to, map(angleDeg)));
  return [0, 50, 130].every(holds) ? map : undefined;
}

/** The plan in the other kind of angles. Its mask keeps its directions if the cut stays in its plane. */
export function convertedTo(plan: Plan, angles: NonNullable<Plan['angles']>): Plan {
  const converted = withAngles(plan, angles);
  const map = angleMap(plan.sweep, converted.sweep);
  if (!plan.limits?.mask || !map) return converted;
  const mask = plan.limits.mask.map(({ fromDeg, toDeg, maxDb }) => {
    const endsDeg = [map(fromDeg), map(toDeg)];
    return { fromDeg: Math.min(...endsDeg), toDeg: Math.max(...endsDeg), maxDb };
  });
  return { ...converted, limits: { ...plan.limits, mask } };
}

const hasUsualCut = (plan: Plan): boolean =>
  sameCut(plan, { ...plan, sweep: { ...plan.sweep, ...cutThrough(normalOf(plan), plan.sweep.cut) } });

/** The paper's angles give way once the array is steered or turned, unless they were chosen or its cut was changed. */
export const inOwnAngles = (plan: Plan): Plan =>
  plan.angles === undefined && hasUsualCut(plan) ? convertedTo(plan, 'broadside') : plan;

/** What must change with the array, so that a horn and a cut that were on its normal stay there. */
export function followingNormal(plan: Plan, array: ArrayConfig): Partial<Plan> {
  const normal = arrayNormal(array, plan.frequencyHz);
  if (sameDirection(normal, normalOf(plan))) return {};
  const { angles, horn, sweep, steering, limits } = inOwnAngles(plan);
  if (angles === 'broadside') return { angles, horn, sweep, steering, limits };
  return {
    horn: sameDirection(horn, normalOf(plan)) ? { ...horn, ...normal } : horn,
    sweep: hasUsualCut(plan) ? { ...sweep, ...cutThrough(normal, sweep.cut) } : sweep,
  };
}

/** The other cut through the beam. From broadside, both pass through the normal. */
export function sweepWithCut(plan: Plan, cut: Sweep['cut']): Sweep {
  if (plan.sweep.broadside) return { ...plan.sweep, cut };
  const through = cutThrough(plan.steering ?? normalOf(plan), cut);
  // No azimuth cut passes through a pole.
  return { ...plan.sweep, ...(through.cut === cut ? through : { cut, thetaDeg: 90, fromDeg: 0, toDeg: 360 }) };
}

type Drawn = { readonly plan: Plan; readonly curves: readonly Curve[] };
const redrawn = new WeakMap<readonly Curve[], Drawn & { readonly key: string }>();

/** A session's curves and plan in the other kind of angles, where it was read in the plane that is drawn. */
export function inAnglesOf(drawn: Plan, { session: { plan }, curves }: OpenSession): Drawn {
  if (!plan.sweep.broadside === !drawn.sweep.broadside) return { plan, curves };
  const key = keyOf(drawn.sweep);
  const known = redrawn.get(curves);
  if (known?.key === key) return known;
  const comparable =
    samePlane(planeOf(plan.sweep), planeOf(drawn.sweep)) && sameDirection(normalOf(plan), normalOf(drawn));
  const map = comparable ? angleMap(plan.sweep, drawn.sweep) : undefined;
  if (!map) return { plan, curves };
  const { cut, thetaDeg, phiDeg, broadside } = drawn.sweep;
  const [fromDeg, toDeg] = [map(plan.sweep.fromDeg), map(plan.sweep.toDeg)].sort((a, b) => a - b);
  const result = {
    key,
    plan: {
      ...withAngles(plan, drawn.angles ?? 'theta-phi'),
      sweep: { ...plan.sweep, cut, thetaDeg, phiDeg, broadside, fromDeg, toDeg },
    },
    curves: curves.map((curve) => ({ ...curve, anglesDeg: curve.anglesDeg.map(map) })),
  };
  redrawn.set(curves, result);
  return result;
}
