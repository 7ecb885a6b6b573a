import type * as z from 'zod';
import { type Direction, fromBroadside } from '../array/geometry';
import { arrayNormal } from '../array/normal';
import type { Horn, hornSchema, Steering, steeringSchema } from './aim-schema';
import type { ArrayConfig } from './array-schema';
import type { Sweep, sweepSchema } from './sweep-schema';

interface Written {
  readonly frequencyHz: number;
  readonly array: ArrayConfig;
  readonly angles?: 'theta-phi' | 'broadside';
  readonly steering?: z.infer<typeof steeringSchema>;
  readonly horn: z.infer<typeof hornSchema>;
  readonly sweep: z.infer<typeof sweepSchema>;
}

type Aim = Partial<Direction> & { readonly azimuthDeg?: number; readonly elevationDeg?: number };

/** θ and φ of the horn or the beam. Angles from broadside, where there are any, decide them. */
function resolved<T extends Aim>(aim: T, normal: Direction, isFromBroadside: boolean): T & Direction {
  const { thetaDeg, phiDeg, azimuthDeg, elevationDeg } = aim;
  const isBlank = thetaDeg === undefined && phiDeg === undefined;
  if (azimuthDeg === undefined && elevationDeg === undefined && !(isFromBroadside && isBlank))
    return { ...aim, thetaDeg: thetaDeg ?? 90, phiDeg: phiDeg ?? 90 };
  const angles = { azimuthDeg: azimuthDeg ?? 0, elevationDeg: elevationDeg ?? 0 };
  return { ...aim, ...angles, ...fromBroadside(normal, angles) };
}

export function resolvedAngles(plan: Written): { steering?: Steering; horn: Horn; sweep: Sweep } {
  const isFromBroadside = plan.angles === 'broadside';
  const normal = arrayNormal(plan.array, plan.frequencyHz);
  const { steering } = plan;
  const { broadside: _stale, ...sweep } = plan.sweep;
  const [fromDeg, toDeg] = isFromBroadside ? [-90, 90] : [0, 180];
  return {
    ...(steering && { steering: resolved(steering, normal, isFromBroadside) }),
    horn: resolved(plan.horn, normal, isFromBroadside),
    sweep: {
      ...sweep,
      fromDeg: sweep.fromDeg ?? fromDeg,
      toDeg: sweep.toDeg ?? toDeg,
      ...(isFromBroadside && { broadside: normal }),
    },
  };
}
