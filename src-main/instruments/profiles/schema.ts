import * as z from 'zod';
import { stateValueSchema } from '../../../shared/beams/states';
import { analyzerSchema, switchSchema } from './analyzer-schema';
import { command, common, pattern, setter, template } from './fields';

export type { Protocol } from './fields';

const setting = {
  set: setter,
  query: command.optional(),
  /** A whole number is sent as 10.0. */
  decimalPoint: z.boolean().optional(),
};
const frequencyUnit = z.enum(['Hz', 'kHz', 'MHz', 'GHz']).default('Hz');

const tuning = { ...setting, unit: frequencyUnit, minHz: z.number().min(0), maxHz: z.number().positive() };

/** A status query. It means trouble when any of `bits` is set, or, without `bits`, when it does not answer 1. */
const conditionSchema = z.strictObject({ query: command, bits: z.int().positive().optional() });

const steppedPhaseSchema = z
  .strictObject({
    ...setting,
    /** A code counts steps of `stepDeg`. */
    unit: z.enum(['deg', 'rad', 'code']),
    stepDeg: z.number().min(0.001).max(180),
    minDeg: z.number().min(-360).max(0).default(0),
    maxDeg: z.number().max(360).default(360),
    /** The command adds to the present phase. */
    relative: z.boolean().default(false),
  })
  .refine(({ minDeg, maxDeg, stepDeg }) => maxDeg - minDeg >= 358 - stepDeg, {
    path: ['maxDeg'],
    message: 'must be a full turn above minDeg, less one step',
  });

/** `{value}` is a `value` of the bench's `states` or, where the bench lists none, one of `values`. */
const statePhaseSchema = z.strictObject({
  ...setting,
  unit: z.literal('state'),
  values: z.array(stateValueSchema).min(2).max(4096).optional(),
});

const code = z.int().min(0).max(4095);

/** Each code from `fullCode` to `lastCode` is `stepDb` lower. Without `stepDb`, the amplitude goes as the code. */
const gainSchema = z
  .strictObject({ ...setting, fullCode: code, lastCode: code, stepDb: z.number().positive().optional() })
  .refine(({ fullCode, lastCode, stepDb }) => stepDb !== undefined || fullCode > lastCode, {
    path: ['stepDb'],
    message: 'is needed unless a higher code gives more gain',
  });

const generatorSchema = z
  .strictObject({
    ...common,
    role: z.literal('generator'),
    channels: z.int().min(1).max(4096).default(1),
    /** Starts every message. `query` must give the same number back. */
    select: z.strictObject({ set: command, query: command.optional() }).optional(),
    /** Without it this is a phase shifter, fed by the bench's `source`. */
    frequency: z.strictObject(tuning).optional(),
    /** Sent only along with a change of frequency. */
    beforeTuning: z.array(command).default([]),
    level: z.strictObject({ ...setting, minDbm: z.number(), maxDbm: z.number() }).optional(),
    rf: z.strictObject({ on: command, off: command, query: command.optional() }).optional(),
    /** Stages that must be on for there to be RF, and that are never switched off again. */
    stages: z.array(z.strictObject({ on: command, query: command })).default([]),
    phase: z.discriminatedUnion('unit', [steppedPhaseSchema, statePhaseSchema]),
    /** A board's gain codes. */
    gain: gainSchema.optional(),
    /** Makes a board take the phases and gains that it has been sent. With `{channel}`, each has its own. */
    latch: command.optional(),
    lock: conditionSchema.optional(),
    /** Lists the errors that are present now. One about the reference is a lost lock. Used in place of `lock`. */
    presentErrors: command.optional(),
    levelled: conditionSchema.optional(),
    reference: z.strictObject({ query: command, external: pattern, useExternal: z.array(command) }).optional(),
  })
  .refine(({ frequency, rf }) => !frequency || rf, { path: ['rf'], message: 'is needed to switch the output off' })
  .refine(({ frequency, phase, gain, latch }) => !frequency || !(phase.unit === 'state' || gain || latch), {
    path: ['frequency'],
    message: 'must be left out of a board with states, gain codes or a latch',
  })
  .refine(({ level, gain }) => !(level && gain), { path: ['gain'], message: 'give this or "level", not both' })
  .refine(({ channels, select, gain }) => !gain || channels === 1 || /\{channel/.test(`${select?.set}${gain.set}`), {
    path: ['gain', 'set'],
    message: 'must contain {channel}, unless "select" does',
  })
  .refine(({ channels, select, phase }) => channels === 1 || /\{channel/.test(`${select?.set}${phase.set}`), {
    path: ['phase', 'set'],
    message: 'must contain {channel}, unless "select" does',
  });

const receiverSetting = z.strictObject({ ...setting, default: z.number().optional() });
const bandwidthSetting = receiverSetting.extend({ unit: frequencyUnit });

const receiverSchema = z.strictObject({
  ...common,
  role: z.literal('receiver'),
  /** Has no `set` where the reading's query carries the frequency. */
  frequency: z.strictObject({ ...tuning, set: setter.optional() }),
  span: bandwidthSetting.optional(),
  resolutionBandwidth: bandwidthSetting.optional(),
  referenceLevel: receiverSetting.optional(),
  attenuation: receiverSetting.optional(),
  /** Stops free running. `query` must then answer 0. */
  singleSweep: z
    .strictObject({ set: command, query: command.optional(), optional: z.boolean().default(false) })
    .optional(),
  /** In seconds. It is set only in zero span, where the analyzer does not choose it. */
  sweepTime: z.strictObject({ set: setter.optional(), query: command }).optional(),
  reading: z.strictObject({
    start: command.optional(),
    /** The protocol's `done` may not cover the sweep, so the sweep time is waited out too. */
    waitSweepTime: z.boolean().default(false),
    /** Polled while any of these bits is set: instead of `done`, or after the sweep time. */
    busy: conditionSchema.required().optional(),
    peak: command.optional(),
    query: template(['frequencyHz']),
    unit: z.enum(['dBm', 'W']).default('dBm'),
    /** The reply is this many lines of frequency and level, which are averaged. */
    rows: z.int().positive().optional(),
    /** Added to the timeout where the instrument cannot report its sweep time. */
    allowMs: z.number().min(0).max(600_000).default(0),
  }),
  overload: conditionSchema.required().optional(),
  stale: conditionSchema.required().optional(),
  /** Where there is no overload query, a reading this far above the reference level counts as one. */
  headroomDb: z.number().optional(),
});

export const profileSchema = z.discriminatedUnion('role', [
  generatorSchema,
  receiverSchema,
  analyzerSchema,
  switchSchema,
]);

export type Profile = z.output<typeof profileSchema>;
export type GeneratorProfile = z.output<typeof generatorSchema>;
export type ReceiverProfile = z.output<typeof receiverSchema>;
export type GeneratorTable = z.input<typeof generatorSchema>;
export type ReceiverTable = z.input<typeof receiverSchema>;
export type Condition = z.output<typeof conditionSchema>;
export type PhaseSetting = z.output<typeof steppedPhaseSchema>;
export type GainSetting = z.output<typeof gainSchema>;
export type FrequencyUnit = z.output<typeof frequencyUnit>;
