import * as z from 'zod';
import { angleDeg } from './sweep-schema';

const tolerance = z.number().positive().optional();

const maskSegmentSchema = z
  .strictObject({ fromDeg: angleDeg, toDeg: angleDeg, maxDb: z.number() })
  .refine(({ fromDeg, toDeg }) => fromDeg <= toDeg, { path: ['toDeg'], message: 'must not be below the first angle' });

/** What the array must meet. Angles are those of the plan's cut, and levels are relative to the curve's peak. */
export const limitsSchema = z.strictObject({
  /** Side lobes lie below the peak, so 12 and −12 mean the same. */
  sideLobeDb: z.number().optional(),
  /** How far the beam may point from where theory has it, either way. */
  pointingDeg: tolerance,
  widthDeg: z
    .tuple([z.number().min(0), z.number().positive()])
    .refine(([least, most]) => least <= most, 'must give the least width first')
    .optional(),
  /** How far any element may differ from the first, either way. */
  elementDb: tolerance,
  elementDeg: tolerance,
  mask: z.array(maskSegmentSchema).max(100).optional(),
});

export type Limits = z.infer<typeof limitsSchema>;
export type MaskSegment = z.infer<typeof maskSegmentSchema>;

export const hasLimits = ({ mask = [], ...rest }: Limits = {}): boolean =>
  mask.length > 0 || Object.values(rest).some((limit) => limit !== undefined);

export const verdictSchema = z.enum(['pass', 'fail', 'undecided']);
export type Verdict = z.infer<typeof verdictSchema>;

/** What a report says beyond the session's own facts. `logo` is the path of a PNG or JPEG file. */
export const reportDetailsSchema = z
  .strictObject({ serialNumber: z.string(), customer: z.string(), logo: z.string() })
  .partial();
export type ReportDetails = z.infer<typeof reportDetailsSchema>;
