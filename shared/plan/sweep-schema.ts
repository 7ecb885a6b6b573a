import * as z from 'zod';

export const angleDeg = z.number().min(-360).max(360);

export const sweepSchema = z.strictObject({
  cut: z.enum(['azimuth', 'elevation']).default('azimuth'),
  /** 0° to 180° by default, or −90° to 90° from broadside. */
  fromDeg: angleDeg.optional(),
  toDeg: angleDeg.optional(),
  stepDeg: z.number().positive().default(1),
  /** Where an azimuth cut lies. */
  thetaDeg: z.number().min(0).max(180).default(90),
  /** Where an elevation cut lies. */
  phiDeg: angleDeg.default(0),
  /** The array's normal, filled in for a plan whose angles are from broadside. Both cuts then pass through it. */
  broadside: z.strictObject({ thetaDeg: angleDeg, phiDeg: angleDeg }).optional(),
  mode: z.enum(['stepped', 'fast']).default('stepped'),
  /** Extra wait after the generators report done. Without it: 50 ms on a real bench, none on the virtual one. */
  settleMs: z.number().min(0).max(60_000).optional(),
  driftCheck: z.enum(['auto', 'off']).default('auto'),
  /** Sweeps per reading, averaged in linear power. */
  averages: z.int().min(1).max(1000).default(1),
});

export type Sweep = z.infer<typeof sweepSchema> & { fromDeg: number; toDeg: number };

/** The allowance keeps 0.3 / 0.1 from losing the last point. */
export const pointCount = (sweep: Sweep): number =>
  Math.floor(Math.abs(sweep.toDeg - sweep.fromDeg) / sweep.stepDeg + 1e-9) + 1;
