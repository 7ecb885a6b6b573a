import * as z from 'zod';
import { beamformerStatesSchema, stateValueSchema } from '../beams/states';
import { instrumentSnapshotSchema } from '../bench/status';
import { CREDIBLE_DBM } from '../limits';
import { float32Schema, float64Schema, importedSchema } from '../patterns/imported';
import { benchChoiceSchema } from '../plan/bench-schema';
import { limitsSchema, reportDetailsSchema, verdictSchema } from '../plan/limits-schema';
import { alignmentMethodSchema, gateSchema, planSchema } from '../plan/schema';

export const SESSION_FORMAT = 'aflab-session';
export const SESSION_VERSION = 2;
export const SESSION_EXTENSION = '.afsession';

/** ISO 8601, in UTC. */
const time = z.iso.datetime();

export const labelSchema = z.object({ name: z.string(), operator: z.string(), notes: z.string() });

const checkSchema = z.object({
  id: z.string(),
  title: z.string(),
  /** Only what makes a result meaningless is a `fail`. */
  verdict: z.enum(['pass', 'warn', 'fail']),
  detail: z.string(),
  remedy: z.string().optional(),
});

const checkReportSchema = z.object({
  checks: z.array(checkSchema),
  /** Each element's own level at the horn. Null where it is not driven or was not found. */
  elementLevelsDbm: z.array(z.number().nullable()),
  noiseFloorDbm: z.number().optional(),
  /** Of the receiver's levels, where they are not in dBm. */
  levelUnit: z.string().optional(),
  /** Generators, from 1, that turn their phase the other way and were reversed. */
  reversed: z.array(z.int()),
});

export const alignmentResultSchema = z.object({
  method: alignmentMethodSchema,
  /** Added to each generator's phase and level. */
  offsetsDeg: z.array(z.number()),
  offsetsDb: z.array(z.number()),
  /** One standard deviation of each offset. Zero where the offsets were given, not measured. */
  sigmaDeg: z.number(),
  sigmaDb: z.number(),
  /** With all generators on: the worst reading's distance from what the element responses predict. */
  residualDb: z.number(),
  alignedAt: time,
});

export const responsesSchema = z.object({
  /** Each element's error cₙ relative to the first driven one. Null where it is not driven. */
  elements: z.array(
    z
      .object({
        gainDb: z.number(),
        phaseDeg: z.number(),
        sigmaDb: z.number(),
        sigmaDeg: z.number(),
        /** From a band: positive if later than the first element. */
        delayPs: z.number().optional(),
        sigmaPs: z.number().optional(),
      })
      .nullable(),
  ),
  /** What the receiver reads from one element with no error at full amplitude. */
  referenceDbm: z.number(),
  /** One standard deviation of a reading. */
  noiseDb: z.number(),
});

const headerSchema = z.object({
  type: z.literal('header'),
  format: z.literal(SESSION_FORMAT),
  version: z.literal(SESSION_VERSION),
  id: z.string(),
  time,
  virtual: z.boolean(),
  plan: planSchema,
  bench: benchChoiceSchema,
});

/**
 * A `point` of the cut, a `spot` that tests a reconstruction, or a calibration reading for `setup` or `drift`. With a
 * network analyzer, one `element` alone, and at the end a `repeat` of the first.
 */
export const readingRoleSchema = z.enum(['point', 'spot', 'setup', 'drift', 'element', 'repeat']);

/** A value at each of the session's frequencies. */
export const spectrumSchema = z.object({ powersDbm: float32Schema, phasesDeg: float32Schema });

const frequenciesSchema = z.object({
  type: z.literal('frequencies'),
  time,
  /** Rising. */
  frequenciesHz: float64Schema,
  /** Set where the elements are read one at a time. */
  selectedBy: z.enum(['hand', 'switch', 'files']).optional(),
});

/** One entry for each element, null where its RF was off. */
const perElement = z.array(z.number().nullable());

const readingSchema = z.object({
  type: z.literal('reading'),
  time,
  /** Since the session began, on the bench's clock, which is simulated in the virtual chamber. */
  elapsedS: z.number(),
  role: readingRoleSchema,
  /** Into the sweep's angles, for a point or a spot; into the elements, for one that was read alone. */
  index: z.int().min(0).optional(),
  angleDeg: z.number().optional(),
  /** At the plan's frequency. Only a receiver that measures phase gives `receivedPhaseDeg`. */
  powerDbm: z.number().min(CREDIBLE_DBM.min).max(CREDIBLE_DBM.max),
  receivedPhaseDeg: z.number().optional(),
  /** On a Phaser: elements 1 to 4 and then 5 to 8, as real and imaginary parts whose common phase means nothing. */
  halves: z.array(z.tuple([z.number(), z.number()])).optional(),
  /** Where several frequencies were read: all of them. */
  spectrum: spectrumSchema.partial({ phasesDeg: true }).optional(),
  /** The weights as applied, and the phase values that were sent for them. Version 1 kept only the phases. */
  phasesDeg: perElement,
  gainsDb: perElement.optional(),
  codes: z.array(stateValueSchema.nullable()).optional(),
  /** One standard deviation of each element's phase at the time. */
  phaseSigmaDeg: z.number().optional(),
});

const driftSchema = z.object({
  type: z.literal('drift'),
  time,
  /** How many readings the session had by then. */
  readings: z.int(),
  /** How far each generator has drifted from the first driven one since the alignment. All of it is corrected. */
  driftDeg: z.array(z.number()),
});

const noticeSchema = z.object({
  type: z.literal('notice'),
  time,
  severity: z.enum(['info', 'warning']),
  text: z.string(),
});

const spotCheckSchema = z.object({
  type: z.literal('spot-check'),
  time,
  agrees: z.boolean(),
  /** The error signal between the spot readings and the reconstruction. */
  errorSignalDb: z.number(),
});

/** `unfinished` is a file with no closing record: being measured now, or cut off by a crash. */
const statusSchema = z.enum(['unfinished', 'complete', 'stopped', 'interrupted']);

/** Carries all that a list shows beyond the header, so that the library reads only a file's two ends. */
const statusRecordSchema = z.object({
  type: z.literal('status'),
  time,
  status: statusSchema,
  label: labelSchema,
  /** Came from virtual instruments, whatever the plan called its bench. */
  virtual: z.boolean(),
  problem: z.object({ problem: z.string(), remedy: z.string() }).optional(),
  fromResponses: z.boolean().optional(),
  /** These replace the plan's. */
  limits: limitsSchema.optional(),
  report: reportDetailsSchema.optional(),
  /** Against those limits, at the plan's frequency. Only the library's list uses it. */
  verdict: verdictSchema.optional(),
});

export const recordSchema = z.discriminatedUnion('type', [
  headerSchema,
  z.object({ type: z.literal('import'), item: importedSchema }),
  z.object({ type: z.literal('bench'), time, bench: benchChoiceSchema }),
  z.object({ type: z.literal('instruments'), time, instruments: z.array(instrumentSnapshotSchema) }),
  z.object({ type: z.literal('checks'), time, ...checkReportSchema.shape }),
  z.object({ type: z.literal('alignment'), time, ...alignmentResultSchema.shape }),
  z.object({ type: z.literal('responses'), time, ...responsesSchema.shape }),
  z.object({ type: z.literal('states'), time, ...beamformerStatesSchema.shape }),
  frequenciesSchema,
  /** What each element gives at the horn with a weight of 1, where that was solved for and not read alone. */
  z.object({ type: z.literal('spectra'), time, elements: z.array(spectrumSchema.nullable()) }),
  /** What each output of a switch gives with the horn's cable on it. */
  z.object({ type: z.literal('switch-paths'), time, elements: z.array(spectrumSchema.nullable()) }),
  /** Replaces the plan's gate. */
  z.object({ type: z.literal('gate'), time, gate: gateSchema }),
  readingSchema,
  driftSchema,
  noticeSchema,
  spotCheckSchema,
  statusRecordSchema,
]);

export type SessionRecord = z.infer<typeof recordSchema>;
export type HeaderRecord = z.infer<typeof headerSchema>;
export type ReadingRecord = z.infer<typeof readingSchema>;
export type DriftRecord = z.infer<typeof driftSchema>;
export type NoticeRecord = z.infer<typeof noticeSchema>;
export type SpotCheckRecord = z.infer<typeof spotCheckSchema>;
export type StatusRecord = z.infer<typeof statusRecordSchema>;
export type SessionStatus = z.infer<typeof statusSchema>;
export type SessionLabel = z.infer<typeof labelSchema>;
export type Check = z.infer<typeof checkSchema>;
export type CheckReport = z.infer<typeof checkReportSchema>;
export type AlignmentResult = z.infer<typeof alignmentResultSchema>;
export type Responses = z.infer<typeof responsesSchema>;
export type Spectrum = z.infer<typeof spectrumSchema>;
export type SelectedBy = NonNullable<z.infer<typeof frequenciesSchema>['selectedBy']>;
