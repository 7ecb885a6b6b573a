import * as z from 'zod';
import { maxOf } from '../math/statistics';
import { fieldToDb } from '../math/units';

/** Every level stops here, so that a perfect null stays a number. */
export const FLOOR_DB = -100;

const curveKindSchema = z.enum([
  'theory',
  /** Theory with the phases rounded to a phase shifter's step. */
  'quantised',
  /** The measuring method applied to per-port simulation files. */
  'simulated',
  /** What a turntable would see: from per-port files, or one file of the whole array. */
  'far-field',
  /** Theory × one element's pattern. */
  'total',
  /** A whole-array far field divided by one element's pattern. */
  'estimate',
  /** A table measured on another range. */
  'imported',
  'measured',
  /** Computed from the element responses; never called measured. */
  'reconstructed',
  /** The readings that test a reconstruction. Drawn as points, on the reconstruction's scale. */
  'spots',
]);

const levels = z.array(z.number().nullable());

export const curveSchema = z.object({
  /** Stable across redraws, so that a user's colour and name stay with the curve. */
  id: z.string(),
  kind: curveKindSchema,
  label: z.string(),
  /** Monotonic, spanning at most 360°. */
  anglesDeg: z.array(z.number()),
  /** Relative to the curve's own peak. Null is a gap: not read yet, or not in the file. */
  levelsDb: levels,
  /** Of a model that is drawn: the bottom of each null that lies between two of its angles. */
  nulls: z.array(z.object({ angleDeg: z.number(), levelDb: z.number() })).optional(),
  /** Its 0 dB is fitted to the readings near the top, so the highest of them may lie above or below. */
  peakFitted: z.boolean().optional(),
  /** As the receiver read them. */
  levelsDbm: levels.optional(),
  /** The 95 % uncertainty band, on the scale of `levelsDb`. */
  band: z.object({ lowDb: levels, highDb: levels }).optional(),
  /** Indexes of the points within 10 dB of the noise floor. */
  nearFloor: z.array(z.number()).optional(),
  /** Came from the virtual chamber, which every view and export must say. */
  virtual: z.boolean().optional(),
  /** Aligned over the air, so it must match theory, which every view and export must say. */
  overTheAir: z.boolean().optional(),
});

export type CurveKind = z.infer<typeof curveKindSchema>;
export type Curve = z.infer<typeof curveSchema>;

export const relativeDb = (field: number, peak: number): number =>
  peak > 0 && field > 0 ? Math.max(FLOOR_DB, fieldToDb(field / peak)) : FLOOR_DB;

/** Field magnitudes as dB below the highest of them. Null and NaN are gaps. */
export function normalisedDb(fields: ArrayLike<number | null>): (number | null)[] {
  const values = Array.from(fields, (field) => (field === null || Number.isNaN(field) ? null : field));
  const peak = maxOf(values.map((field) => field ?? 0));
  return values.map((field) => (field === null ? null : relativeDb(field, peak)));
}
