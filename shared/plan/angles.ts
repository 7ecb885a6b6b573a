import { broadsideAnglesOf, cutDirection, type Direction } from '../array/geometry';
import { arrayNormal } from '../array/normal';
import type { Steering } from './aim-schema';
import { type Plan, resolveAngles } from './schema';

/** The same plan in the other kind of angles. The beam and the horn stay where they are; the cut becomes a half circle about broadside. */
export function withAngles(plan: Plan, angles: NonNullable<Plan['angles']>): Plan {
  const normal = arrayNormal(plan.array, plan.frequencyHz);
  const converted = <T extends Steering>({ azimuthDeg: _a, elevationDeg: _e, ...aim }: T) =>
    angles === 'broadside' ? { ...aim, ...broadsideAnglesOf(normal, aim) } : aim;
  const cut = angles === 'broadside' ? { fromDeg: -90, toDeg: 90 } : cutThrough(normal, plan.sweep.cut);
  return resolveAngles({
    ...plan,
    angles,
    steering: plan.steering && converted(plan.steering),
    horn: converted(plan.horn),
    sweep: { ...plan.sweep, ...cut },
  });
}

/** In θ and φ, the half circle of that kind which has a direction in its middle. At a pole both are elevation cuts. */
export function cutThrough(
  { thetaDeg, phiDeg }: Direction,
  cut: Plan['sweep']['cut'],
): Pick<Plan['sweep'], 'cut' | 'thetaDeg' | 'phiDeg' | 'fromDeg' | 'toDeg'> {
  const about = (centreDeg: number) => ({ fromDeg: centreDeg - 90, toDeg: centreDeg + 90 });
  if (thetaDeg % 180 === 0)
    return { cut: 'elevation', thetaDeg: 90, phiDeg: cut === 'azimuth' ? 0 : 90, ...about(thetaDeg) };
  return { cut, thetaDeg, phiDeg, ...about(cut === 'azimuth' ? phiDeg : thetaDeg) };
}

/** The plan steered to an angle of its own cut. */
export function steeredTo(plan: Plan, angleDeg: number): Plan {
  const { broadside } = plan.sweep;
  const direction = cutDirection(plan.sweep, angleDeg);
  return { ...plan, steering: { ...direction, ...(broadside && broadsideAnglesOf(broadside, direction)) } };
}
