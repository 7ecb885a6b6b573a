import * as z from 'zod';
import { command, common, pattern, template } from './fields';

/** Set by `header value`, and read by `header?` unless `query` says otherwise. */
const settingFields = { header: command, query: command.optional() };
const settingSchema = z.union([
  command.transform((header) => ({ header, query: undefined })),
  z.strictObject(settingFields),
]);

/** A setting that has `value` during a run. */
const heldSchema = z.strictObject({
  ...settingFields,
  value: command,
  /** Put back where the analyzer cannot say what it had. */
  usual: command.optional(),
  /** Left alone where it cannot be read. */
  optional: z.boolean().optional(),
});

const ofTrace = template(['trace']);

/** How S21 is found, or made, among the user's traces. `{trace}` is a trace's name or number. */
const tracesSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('named'),
    /** Gives pairs of name and parameter. */
    catalogue: command,
    create: ofTrace,
    delete: ofTrace,
    /** A header, which takes the quoted name. */
    select: command,
  }),
  z.strictObject({
    kind: z.literal('numbered'),
    count: command,
    /** A header, which takes S21. */
    parameter: ofTrace,
    select: ofTrace.optional(),
    /** Gives the number of the selected trace. */
    selected: command.optional(),
  }),
  z.strictObject({
    kind: z.literal('listed'),
    /** Gives the names. */
    list: command,
    /** The first trace that gives all these replies is read. None is made. */
    wanted: z.array(z.strictObject({ query: ofTrace, reply: command })).min(1),
  }),
]);

const commandsSchema = z.strictObject({
  /** Held before anything else. */
  mode: z.array(heldSchema).default([]),
  traces: tracesSchema,
  /** `value` is the linear sweep. */
  sweepType: heldSchema.optional(),
  start: settingSchema,
  stop: settingSchema,
  points: settingSchema,
  /** In dBm. */
  level: settingSchema.optional(),
  rf: z.strictObject({ on: command, off: command, query: command.optional() }).optional(),
  /** Sent for RF off where there is no `rf`. It is never taken to have worked. */
  halt: command.optional(),
  averaging: heldSchema.optional(),
  format: z.array(heldSchema).default([]),
  /** Of binary numbers, once `format` is set. */
  byteOrder: z.enum(['little', 'big']).default('little'),
  /** Stops free running. */
  arm: z.array(heldSchema),
  /** For a model that does not sweep again by itself once `arm` is undone. */
  running: z.strictObject({ query: command, start: command, stop: command }).optional(),
  /** Starts one sweep, which the protocol's `done` waits for. */
  trigger: z.array(command).min(1),
  /** Polled after that until it answers 1 or TRUE. */
  finished: command.optional(),
  /** Gives real and imaginary parts, as text or a block. */
  data: ofTrace,
  /** Each point of `data` starts with its frequency. */
  dataHasFrequency: z.boolean().default(false),
  /** Gives the frequencies. The first that is answered counts; without any, the sweep is taken to be linear. */
  axis: z.array(command).default([]),
  /** Queries for the timeout, in seconds and hertz. */
  sweepTime: command.optional(),
  bandwidth: command.optional(),
  correction: command.optional(),
  /** Each answers 1 or TRUE if the sweep was void. */
  health: z.array(z.strictObject({ query: command, means: z.string().min(1), remedy: z.string().min(1) })).default([]),
});

/** One command to a message, since an instrument may drop the rest of a message after a command that it lacks. */
const protocol = common.protocol
  .unwrap()
  .prefault({ identify: '*IDN?', done: '*OPC?', errors: 'SYST:ERR?', eventStatus: '*ESR?' });

const noCommands = z.array(command).max(0, 'could not be undone; use "commands.mode"').default([]);

export const analyzerSchema = z.strictObject({
  ...common,
  protocol,
  setup: noCommands,
  release: noCommands,
  role: z.literal('network-analyzer'),
  minHz: z.number().min(0),
  maxHz: z.number().positive(),
  /** Matches the identity of a program that has no analyzer attached. */
  absent: pattern.optional(),
  /** The pocket analyzers are not SCPI, and have drivers of their own. */
  commands: z.union([z.enum(['nanovna', 'nanovna-v2']), commandsSchema]),
});

export const switchSchema = z.strictObject({
  ...common,
  protocol,
  role: z.literal('switch'),
  channels: z.int().min(1).max(4096),
  /** Connects the channel to the common port. */
  close: command.refine((text) => text.includes('{channel'), 'must contain {channel}'),
  /** For a switch on which closing one channel leaves the others as they are. */
  open: command.optional(),
  /** Must give `reply` while the channel is connected. */
  query: command.optional(),
  reply: command.default('{channel}'),
  settleMs: z.number().min(0).max(10_000).default(0),
});

export type AnalyzerProfile = z.output<typeof analyzerSchema>;
export type AnalyzerTable = z.input<typeof analyzerSchema>;
export type AnalyzerCommands = z.output<typeof commandsSchema>;
export type Traces = z.output<typeof tracesSchema>;
export type HeldSpec = z.output<typeof heldSchema>;
export type SwitchProfile = z.output<typeof switchSchema>;
export type SwitchTable = z.input<typeof switchSchema>;
