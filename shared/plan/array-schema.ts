import * as z from 'zod';
import { MAX_ELEMENTS } from '../limits';

export const TOO_MANY_ELEMENTS = `an array may have at most ${MAX_ELEMENTS.toLocaleString('en')} elements`;

const count = z.int().min(1).max(MAX_ELEMENTS, TOO_MANY_ELEMENTS);
const length = z.number().positive().optional();

/** Per-element drive, multiplying the taper and adding to the steering. */
const drive = {
  amplitudes: z.array(z.number().min(0)).optional(),
  phasesDeg: z.array(z.number()).optional(),
};

export const arraySchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('linear'), count, spacingWavelengths: length, spacingM: length, ...drive }),
  z.strictObject({
    kind: z.literal('grid'),
    columns: count,
    rows: count,
    spacingWavelengths: length,
    spacingM: length,
    rowSpacingWavelengths: length,
    rowSpacingM: length,
    /** Columns run along the first axis and rows along the second. */
    plane: z.enum(['xy', 'xz', 'yz']).default('xz'),
    ...drive,
  }),
  z.strictObject({ kind: z.literal('circular'), count, radiusWavelengths: length, radiusM: length, ...drive }),
  z.strictObject({
    kind: z.literal('custom'),
    elements: z
      .array(
        z.strictObject({
          xM: z.number().default(0),
          yM: z.number().default(0),
          zM: z.number().default(0),
          amplitude: z.number().min(0).default(1),
          phaseDeg: z.number().default(0),
        }),
      )
      .min(1)
      .max(MAX_ELEMENTS, TOO_MANY_ELEMENTS),
  }),
]);

/** Side lobes lie below the peak, so 30 and −30 mean the same. */
const sideLobeDb = z
  .number()
  .refine((value) => Math.abs(value) >= 3 && Math.abs(value) <= 120, 'must be 3 to 120 dB below the peak')
  .default(-30);

export const taperSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal(['uniform', 'hamming', 'binomial']) }),
  z.strictObject({ kind: z.literal('chebyshev'), sideLobeDb }),
  z.strictObject({ kind: z.literal('taylor'), sideLobeDb, nbar: z.int().min(2).max(50).default(4) }),
]);

export type ArrayConfig = z.infer<typeof arraySchema>;
export type Taper = z.infer<typeof taperSchema>;

export function elementCount(array: ArrayConfig): number {
  if (array.kind === 'custom') return array.elements.length;
  return array.kind === 'grid' ? array.columns * array.rows : array.count;
}
