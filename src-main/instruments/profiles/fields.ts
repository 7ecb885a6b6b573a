import * as z from 'zod';
import { serialSettingsSchema } from '../../../shared/plan/bench-schema';

const CHANNEL_NAMES = ['channel', 'channelFrom0'];

/** One line of ASCII, in which only the given `{names}` are filled in. */
export const template = (names: readonly string[]) =>
  z
    .string()
    .regex(/^[ -~]{1,120}$/, 'must be one line of at most 120 ASCII characters')
    .refine(
      (text) => [...text.matchAll(/\{(\w*)\}/g)].every(([, name]) => names.includes(name)),
      `may only use ${names.map((name) => `{${name}}`).join(', ')}`,
    );

export const command = template(CHANNEL_NAMES);
export const setter = template(['value', ...CHANNEL_NAMES]).refine(
  (text) => text.includes('{value}'),
  'must contain {value}',
);

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}
export const pattern = z.string().min(1).max(300).refine(isPattern, 'is not a regular expression');

const protocolSchema = z.strictObject({
  identify: command,
  terminator: z.enum(['LF', 'CR', 'CRLF', 'none']).default('LF'),
  /** Joins commands into one message. Without it each goes alone. */
  separator: z.string().max(2).optional(),
  oneQueryPerMessage: z.boolean().default(false),
  /** What every setter answers when it succeeds. */
  acknowledge: z.string().min(1).optional(),
  /** For a shell, which echoes each command and ends its output with this. */
  prompt: z.string().min(1).optional(),
  /** Answers 1 once earlier commands are done. */
  done: command.optional(),
  /** Pops one error, whose code is 0 when there is none. */
  errors: command.optional(),
  /** IEEE 488.2's event register, which stands in where the instrument does not answer `errors`. */
  eventStatus: command.optional(),
});

const SCPI = protocolSchema.parse({
  identify: '*IDN?',
  separator: ';',
  done: '*OPC?',
  errors: ':SYST:ERR?',
  eventStatus: '*ESR?',
});

export const common = {
  id: z.string().regex(/^[a-z0-9][a-z0-9-]*$/, 'must be lower-case letters, digits and hyphens'),
  model: z.string().min(1),
  /** Recognises the identity, ignoring case. */
  match: pattern.optional(),
  /** Recognises the USB description of a serial device that must not be sent `*IDN?`. */
  matchUsb: pattern.optional(),
  protocol: z.union([z.literal('scpi').transform(() => SCPI), protocolSchema]).prefault('scpi'),
  serial: serialSettingsSchema.omit({ terminator: true }).optional(),
  /** Members of the family that stop at a lower frequency. The first match counts. */
  variants: z.array(z.strictObject({ match: pattern, maxHz: z.number().positive() })).default([]),
  /** Sent before use. One that the instrument refuses is noted and left out. */
  setup: z.array(command).default([]),
  /** Asks for the unit of its levels, which are converted if `setup` could not change it. */
  powerUnit: command.optional(),
  /** Sent on closing, if the instrument was set up. */
  release: z.array(command).default([]),
  unconfirmed: z.array(z.string()).default([]),
};

export type Protocol = z.output<typeof protocolSchema>;
