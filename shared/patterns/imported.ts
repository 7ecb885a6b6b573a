import * as z from 'zod';

export const float32Schema = z.custom<Float32Array>((value) => value instanceof Float32Array, 'must be a Float32Array');
export const float64Schema = z.custom<Float64Array>((value) => value instanceof Float64Array, 'must be a Float64Array');
const vector = z.tuple([z.number(), z.number(), z.number()]);

export const formatSchema = z.enum([
  'cst-farfield',
  'cst-ffs',
  'cst-1d',
  'touchstone',
  'hfss-csv',
  'hfss-ffd',
  'hfss-ffd-index',
  'feko-ffe',
  'nec',
  'mininec',
  'grasp-cut',
  'msi',
  'measured',
]);

/** These do not share a 0 dB level. `e-pattern` is r·E; `level` is whatever a range recorded. */
export const quantitySchema = z.enum(['directivity', 'gain', 'realized-gain', 'e-field', 'e-pattern', 'level']);

/** One port of a set, the whole array, one isolated element, or a curve to draw as it is. */
export const roleSchema = z.enum(['port', 'array', 'element', 'measured']);

/** An azimuth cut lies at θ = `atDeg`, an elevation cut at φ = `atDeg`. */
export const planeSchema = z.strictObject({ cut: z.enum(['azimuth', 'elevation']), atDeg: z.number() });

/** Whether a port's phases already hold exp(+jk·p·û). With `detect`, the set's phase slopes decide. */
export const positionPhaseSchema = z.enum(['detect', 'included', 'absent']);

const common = {
  id: z.string(),
  /** Shared by the items that came from one file. Of these, only the nearest frequency is drawn. */
  fileId: z.string(),
  name: z.string(),
  fileName: z.string(),
  /** The last few folders of its path, to tell it from a file of the same name. */
  folder: z.string().optional(),
  format: formatSchema,
  /** The program that computed it, where the format would mislead: "openEMS". */
  source: z.string().optional(),
  /** What was assumed in reading it, as sentences. */
  assumptions: z.array(z.string()),
};

const radiating = {
  ...common,
  role: roleSchema,
  port: z.int().min(0).optional(),
  /** Ports with the same value belong to one model. */
  set: z.string().optional(),
  positionPhase: positionPhaseSchema,
  frequencyHz: z.number().positive().optional(),
  quantity: quantitySchema,
  /** Of the decibel values, such as dBi or dBV/m. */
  unit: z.string(),
  /** Data rows in the file at this item's frequency. */
  rows: z.int().min(0),
  /** The highest value, and its angles as the file gives them. */
  peak: z.object({ db: z.number(), atDeg: z.array(z.number()) }),
  /** Where the user says that a single cut lies. Without it: where the file says, or else in the plan's cut. */
  plane: planeSchema.optional(),
  /** Drawn angle = `rotateDeg` ± the file's angle. A 3-D pattern turns in φ. */
  rotateDeg: z.number(),
  mirror: z.boolean(),
};

const gridSchema = z.object({
  /** The axis that θ is measured from: y for elevation/azimuth tables, x for alpha/epsilon. */
  pole: z.enum(['z', 'y', 'x']),
  /** Ascending, in 0…180. */
  thetaDeg: float64Schema,
  /** Ascending, in [0, 360). */
  phiDeg: float64Schema,
  /** `total` has one magnitude per cell; the others have Re and Im of two components. */
  basis: z.enum(['total', 'theta-phi', 'cross-copolar', 'ludwig-2', 'ludwig-3']),
  /** The components change sign through the pole, as θ̂ and φ̂ do. */
  reversesAtPole: z.boolean(),
  /** Field amplitudes, θ fastest: 20·log10 is in `unit`. NaN is not in the file; 0 is no field. */
  values: float32Schema,
});

const patternSchema = z
  .object({
    kind: z.literal('pattern'),
    ...radiating,
    grid: gridSchema,
    /** The phase origin, where the file states it. */
    originM: vector.optional(),
    /** Turns the values into fields for equal drive, where the file allows: ports then add whatever their quantity. */
    driveScale: z.number().positive().optional(),
    /** At the peak of a field, from the file's powers or by integration. */
    peakGains: z.partialRecord(z.enum(['directivityDbi', 'gainDbi', 'realizedGainDbi']), z.number()).optional(),
  })
  .refine(
    ({ grid }) => grid.values.length === grid.thetaDeg.length * grid.phiDeg.length * (grid.basis === 'total' ? 1 : 4),
    'has values that do not fill its grid',
  );

/** Levels along one turn of a positioner, or along a phase sweep. */
const tableSchema = z
  .object({
    kind: z.literal('table'),
    ...radiating,
    axis: z.enum(['angle', 'phase-step']),
    /** Ascending, spanning at most 360°. */
    xDeg: float64Schema,
    /** NaN is a gap. */
    levelsDb: float32Schema,
    phasesDeg: float32Schema.optional(),
    /** The angles are from the array's broadside, positive towards +x, and not those of the cut. */
    fromBroadside: z.boolean().optional(),
    /** Of the array that a phase sweep was made on. Without it: the plan's. */
    spacingM: z.number().positive().optional(),
  })
  .refine(
    ({ xDeg, levelsDb, phasesDeg = levelsDb }) => levelsDb.length === xDeg.length && phasesDeg.length === xDeg.length,
    'has columns of different lengths',
  );

const networkSchema = z
  .object({
    kind: z.literal('network'),
    ...common,
    ports: z.int().min(1),
    referenceOhm: z.array(z.number()),
    /** Ascending. */
    frequenciesHz: float64Schema,
    /** Re and Im of S(i, j), from 0, at `2·((point·ports + i)·ports + j)`. */
    s: float32Schema,
  })
  .refine(({ ports, frequenciesHz, s }) => s.length === 2 * ports * ports * frequenciesHz.length, 'is incomplete');

/** Where each file of an HFSS array export has its phase origin. */
const positionsSchema = z.object({
  kind: z.literal('positions'),
  ...common,
  elements: z.array(z.object({ fileStem: z.string(), positionM: vector })),
});

export const importedSchema = z.discriminatedUnion('kind', [
  patternSchema,
  tableSchema,
  networkSchema,
  positionsSchema,
]);

export type Imported = z.infer<typeof importedSchema>;
export type ImportedPattern = z.infer<typeof patternSchema>;
export type ImportedTable = z.infer<typeof tableSchema>;
export type ImportedNetwork = z.infer<typeof networkSchema>;
export type Radiating = ImportedPattern | ImportedTable;
export type PatternGrid = z.infer<typeof gridSchema>;
export type ImportFormat = z.infer<typeof formatSchema>;
export type Quantity = z.infer<typeof quantitySchema>;
export type Role = z.infer<typeof roleSchema>;
export type Plane = z.infer<typeof planeSchema>;
