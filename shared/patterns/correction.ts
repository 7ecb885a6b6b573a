import * as z from 'zod';
import {
  type Imported,
  importedSchema,
  planeSchema,
  positionPhaseSchema,
  quantitySchema,
  roleSchema,
} from './imported';
import { gridPlane, hasPhase, isRadiating } from './kinds';

/** What a user may change without reading the file again. Null clears a value. */
export const correctionSchema = z
  .strictObject({
    name: z.string().min(1),
    role: roleSchema,
    port: z.int().min(0),
    positionPhase: positionPhaseSchema,
    frequencyHz: z.number().positive().nullable(),
    quantity: quantitySchema,
    plane: planeSchema.nullable(),
    rotateDeg: z.number(),
    mirror: z.boolean(),
    fromBroadside: z.boolean(),
    spacingM: z.number().positive().nullable(),
  })
  .partial();

export type Correction = z.infer<typeof correctionSchema>;

/** The corrections that mean something for this item as it stands, in the order for a form. */
export function correctableFields(item: Imported): (keyof Correction)[] {
  if (!isRadiating(item)) return ['name'];
  if (item.kind === 'table' && item.axis === 'phase-step') {
    return ['name', 'frequencyHz', 'spacingM', 'rotateDeg', 'mirror'];
  }
  const isCut = item.kind === 'table' || gridPlane(item.grid) !== undefined;
  return [
    'name',
    'role',
    ...(item.role === 'port' ? (['port'] as const) : []),
    ...(item.role === 'port' && hasPhase(item) ? (['positionPhase'] as const) : []),
    'frequencyHz',
    'quantity',
    ...(isCut ? (['plane'] as const) : []),
    ...(item.kind === 'table' && item.role !== 'port' ? (['fromBroadside'] as const) : []),
    'rotateDeg',
    'mirror',
  ];
}

/** A corrected copy that shares the item's data. Fields that the item's kind lacks are ignored. */
export function correctImport(item: Imported, correction: Correction): Imported {
  const given = Object.entries(correction).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...item, ...Object.fromEntries(given) }).filter(([, value]) => value !== null);
  const corrected = importedSchema.parse(Object.fromEntries(merged));
  if (!isRadiating(corrected)) return corrected;
  if (corrected.role === 'port') corrected.port ??= 1;
  if (correction.frequencyHz !== undefined) {
    corrected.assumptions = corrected.assumptions.filter((sentence) => !sentence.startsWith('The frequency'));
  }
  return corrected;
}
