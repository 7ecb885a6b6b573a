// A home-made controller as its owner describes it in the window, and the profile that drives it.
import * as z from 'zod';
import { range } from '../math/range';
import { LabError } from '../problem';
import type { StateValue } from './states';

const MOST_VALUES = 4096;
const NUMBER = String.raw`(-?\d+(?:\.\d+)?)`;
const RANGE = new RegExp(String.raw`^${NUMBER}\s*(?:to|\.\.+|…)\s*${NUMBER}(?:\s*(?:by|step)\s*${NUMBER})?$`, 'i');

const text = z.string().trim();

/** A blank reply, latch or gain command means that there is none. */
export const controllerSchema = z.strictObject({
  name: text,
  phaseCommand: text,
  phaseValues: text,
  meaning: z.enum(['even', 'degrees', 'other']),
  reply: text,
  identify: text,
  latch: text,
  gainCommand: text,
  gainValues: text,
  gainStepDb: z.number().optional(),
  terminator: z.enum(['LF', 'CR', 'CRLF']),
});
export type Controller = z.infer<typeof controllerSchema>;

export const EXAMPLE_CONTROLLER: Controller = {
  name: 'My controller',
  phaseCommand: 'PH {channel} {value}',
  phaseValues: '0 to 63',
  meaning: 'even',
  reply: 'OK',
  identify: 'ID?',
  latch: '',
  gainCommand: '',
  gainValues: '0 to 63',
  gainStepDb: 0.5,
  terminator: 'LF',
};

/** "0 to 63", "0 to 22 by 0.5", or a list with commas. A word such as 0x3F or 007 is sent as it is written. */
export function parseValues(written: string, name: string): StateValue[] {
  const [, from, to, by = '1'] = RANGE.exec(written.trim()) ?? [];
  const remedy = 'Write them as “0 to 63”, as “0 to 22 by 0.5”, or with commas between them.';
  if (from === undefined) {
    const words = written.split(',').map((word) => word.trim());
    if (words.length < 2 || words.includes('')) throw new LabError(`The ${name} cannot be read.`, remedy);
    return words.every((word) => String(Number(word)) === word) ? words.map(Number) : words;
  }
  const span = Number(to) - Number(from);
  const count = Math.floor(Math.abs(span / Number(by)) + 1e-9) + 1;
  if (!(count >= 2 && count <= MOST_VALUES)) throw new LabError(`There must be 2 to ${MOST_VALUES} ${name}.`, remedy);
  return range(count).map((i) => Number((Number(from) + i * Math.sign(span) * Math.abs(Number(by))).toFixed(9)) + 0);
}

function phaseOf({ phaseCommand: set, phaseValues, meaning }: Controller): object {
  const values = parseValues(phaseValues, 'phase values');
  if (meaning === 'other') return { set, unit: 'state', values };
  const [first, step] = [Number(values[0]), meaning === 'even' ? 1 : Number(values[1]) - Number(values[0])];
  const isEven = values.every((value, i) => typeof value === 'number' && Math.abs(value - first - i * step) < 1e-6);
  if (meaning === 'even' && isEven && first === 0) return { set, unit: 'code', stepDeg: 360 / values.length };
  if (meaning === 'degrees' && isEven && first <= 0 && step * values.length >= 358) {
    return { set, unit: 'deg', stepDeg: step, minDeg: first, maxDeg: values.at(-1) };
  }
  throw new LabError(
    meaning === 'even'
      ? 'Even steps need codes that count up from 0.'
      : 'Degrees must rise in even steps through a full turn.',
    'Otherwise choose “Something else”, and have the states measured.',
  );
}

function gainOf({ gainCommand: set, gainValues, gainStepDb }: Controller): object {
  const codes = parseValues(gainValues, 'gain codes').map(Number);
  if (codes.every((code, i) => Number.isInteger(code) && Math.abs(code - codes[0]) === i)) {
    return { set, fullCode: codes[0], lastCode: codes.at(-1), stepDb: gainStepDb };
  }
  throw new LabError('Gain codes must count in ones.', 'Write them from full gain down, as “0 to 63” or “127 to 0”.');
}

export const controllerId = ({ name }: Controller): string =>
  `my-${
    name
      .toLowerCase()
      .replace(/^my\b/, '')
      .match(/[a-z0-9]+/g)
      ?.join('-')
      .slice(0, 60) ?? 'controller'
  }`;

function assertCommand(command: string, name: string): void {
  if (!command.includes('{value}')) throw new LabError(`The ${name} must contain {value}.`);
  if (!command.includes('{channel')) throw new LabError(`The ${name} must contain {channel} or {channelFrom0}.`);
}

/** As a profile's file holds it. */
export function controllerProfile(controller: Controller): object {
  const { name, identify, terminator, reply, latch, phaseCommand, gainCommand } = controller;
  assertCommand(phaseCommand, 'phase command');
  if (gainCommand) assertCommand(gainCommand, 'gain command');
  if (!identify)
    throw new LabError('Give a harmless command that the controller answers.', 'It shows that the link works.');
  return {
    id: controllerId(controller),
    model: name || 'My controller',
    role: 'generator',
    channels: MOST_VALUES,
    protocol: { identify, terminator, acknowledge: reply || undefined },
    phase: phaseOf(controller),
    gain: gainCommand ? gainOf(controller) : undefined,
    latch: latch || undefined,
  };
}
