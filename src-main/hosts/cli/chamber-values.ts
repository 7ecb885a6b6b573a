import { InvalidArgumentError } from 'commander';
import type { Conditions } from '../../virtual-chamber/physics/conditions';

const MAX_AMOUNT = 60_000;

export function amount(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= MAX_AMOUNT) return Number(text);
  throw new InvalidArgumentError(`It must be a number from 0 to ${MAX_AMOUNT}.`);
}

/** A level may be given with or without its minus sign. */
export const levelBelow = (text: string): number => -amount(text.replace(/^-/, ''));

export function bursts(text: string): Conditions['bursts'] {
  const [, percent, belowDb] = /^(\d{1,2}(?:\.\d+)?),-?(\d+(?:\.\d+)?)$/.exec(text) ?? [];
  if (percent) return { share: Number(percent) / 100, belowPeakDb: Number(belowDb) };
  throw new InvalidArgumentError('It must be a percentage of sweeps and decibels below the peak, such as 10,27.');
}

export function levelStep(text: string): Conditions['levelStep'] {
  const [, atS, sizeDb, generator] = /^(\d+(?:\.\d+)?),([+-]?\d+(?:\.\d+)?)(?:,([1-9]\d*))?$/.exec(text) ?? [];
  if (atS) return { atS: Number(atS), sizeDb: Number(sizeDb), generator: generator ? Number(generator) : undefined };
  throw new InvalidArgumentError('It must be seconds, decibels and optionally a generator, such as 30,0.8,2.');
}

export function seed(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 0 or more.');
}

/** For a flag that may be repeated, and whose value is whole numbers with commas between them. */
export const repeated =
  <T>(pattern: RegExp, wanted: string, make: (numbers: number[]) => T) =>
  (text: string, earlier: readonly T[] = []): T[] => {
    if (pattern.test(text)) return [...earlier, make(text.split(',').map(Number))];
    throw new InvalidArgumentError(`It must be ${wanted}.`);
  };

export function numberList(text: string): number[] {
  if (/^[+-]?\d{1,6}(\.\d+)?(,[+-]?\d{1,6}(\.\d+)?)*$/.test(text)) return text.split(',').map(Number);
  throw new InvalidArgumentError('It must be a number for each element, with commas between them, such as 0,0,40,0.');
}
