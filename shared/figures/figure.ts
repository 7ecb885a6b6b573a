import * as z from 'zod';
import { styledCurveSchema } from '../curves/style';
import { limitsSchema } from '../plan/limits-schema';
import { sweepSchema } from '../plan/sweep-schema';

export const figureViewSchema = z.enum(['circle', 'sector', 'rectangular']);

/** What to draw. It says nothing of size or theme, so an export never depends on the window. */
export const figureSchema = z.object({
  title: z.string(),
  subtitle: z.string().optional(),
  curves: z.array(styledCurveSchema),
  /** The sector is 0–180° as in the paper, or else the 180° that holds the curves. */
  view: figureViewSchema,
  /** A plan's `sweep` fits here. An azimuth cut lies at `thetaDeg`, an elevation cut at `phiDeg`. */
  cut: z.object(sweepSchema.pick({ cut: true, thetaDeg: true, phiDeg: true, broadside: true }).shape),
  /** From the peak down to the centre of the circle or the foot of the axis: 40 shows 0 to −40 dB. */
  rangeDb: z.number().min(1).max(200),
  /** The top of the level axis. Without it, the peak. */
  topDb: z.number().optional(),
  /** On a linear scale the field is drawn, from 0 to 1, and `rangeDb` does not apply. */
  scale: z.enum(['db', 'linear']).optional(),
  /** The angles that a rectangular view shows. Without it, all that the curves have. */
  zoom: z.object({ fromDeg: z.number(), toDeg: z.number() }).optional(),
  /** The mask and the side-lobe limit are drawn. */
  limits: limitsSchema.optional(),
  markersDeg: z.array(z.number()),
});

export type Figure = z.infer<typeof figureSchema>;
export type FigureView = z.infer<typeof figureViewSchema>;
