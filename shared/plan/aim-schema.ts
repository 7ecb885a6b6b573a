import * as z from 'zod';
import { angleDeg } from './sweep-schema';

/** From broadside. Given, they decide θ and φ. */
const broadsideAngles = {
  azimuthDeg: z.number().min(-180).max(180).optional(),
  elevationDeg: z.number().min(-90).max(90).optional(),
};

export const steeringSchema = z.strictObject({
  thetaDeg: angleDeg.optional(),
  phiDeg: angleDeg.optional(),
  ...broadsideAngles,
});

export const hornSchema = z.strictObject({
  thetaDeg: z.number().min(0).max(180).optional(),
  phiDeg: angleDeg.optional(),
  ...broadsideAngles,
  /** From the origin of the array's coordinates. Without it the horn is infinitely far. */
  distanceM: z.number().positive().optional(),
});

type Resolved = { thetaDeg: number; phiDeg: number };

export type Horn = z.infer<typeof hornSchema> & Resolved;
export type Steering = z.infer<typeof steeringSchema> & Resolved;
