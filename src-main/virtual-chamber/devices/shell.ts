import { type Device, splitAt } from './device';

const PROMPT = 'ch> ';
const MAX_ARGUMENTS = 4;
const MULTIPLIERS: Record<string, number> = { '': 1, k: 1e3, M: 1e6, G: 1e9 };

/** Returns what it prints, or nothing if it did not understand its arguments. */
export type ShellCommand = (...words: string[]) => string | undefined | Promise<string | undefined>;

export function quantity(word = ''): number {
  const [, digits, multiplier] = /^(\d+\.?\d*)([kMG]?)$/.exec(word) ?? [];
  return Number(digits) * MULTIPLIERS[multiplier];
}

export const lines = (texts: readonly string[]): string => texts.map((text) => `${text}\r\n`).join('');

/** The shell of the tinySA and the NanoVNA-H: CR ends a line, which is echoed, and a prompt follows the output. */
export function shellDevice(table: Record<string, ShellCommand>, maxLineLength: number): Device {
  const commands = new Map(Object.entries(table));
  const run = async ([name, ...words]: string[]): Promise<string> => {
    if (name === '') return '';
    if (words.length > MAX_ARGUMENTS) return lines([`too many arguments, max ${MAX_ARGUMENTS}`]);
    const command = commands.get(name);
    if (!command) return lines([`${name}?`]);
    return (await command(...words)) ?? lines([`usage: ${name} {arguments}`]);
  };
  return {
    split: (received) => splitAt(received.replaceAll('\n', ''), '\r'),
    async execute(message) {
      const line = message.slice(0, maxLineLength);
      return `${line}\r\n${await run(line.trim().split(/ +/))}${PROMPT}`;
    },
  };
}
