import { expect, test } from 'vitest';
import type { LibraryEntry } from '../../shared/contract/library';
import { listed, type Order } from './listing';

const entry = (name: string, startedAt: string, frequencyHz: number, notes = ''): LibraryEntry => ({
  ok: true,
  path: name,
  fileName: name,
  session: {
    label: { name, notes, operator: '' },
    startedAt,
    frequencyHz,
    array: 'Line of 4',
    id: name,
    drive: notes && 'Chebyshev −30 dB taper, steered to 20° from broadside',
    fromTop: false,
    reconstructed: false,
    method: 'none',
    virtual: false,
    status: 'complete',
  },
});
const library: LibraryEntry[] = [
  { ok: false, path: 'torn', fileName: 'torn', problem: { problem: 'Damaged.', remedy: '' } },
  entry('Run 10', '2025-03-15T12:00:00Z', 5.8e9, 'Radome on'),
  entry('run 9', '2026-06-15T12:00:00Z', 2.45e9),
];
const paths = (search: string, order: Order): string[] => listed(library, search, order).map(({ path }) => path);

test('names sort as people count, and files that cannot be read come last', () => {
  expect(paths('', 'name')).toEqual(['run 9', 'Run 10', 'torn']);
  expect(paths('', 'oldest')).toEqual(['Run 10', 'run 9', 'torn']);
});

test('every word must be found, in the name, date, frequency, array or notes', () => {
  expect(paths('RADOME line 2025-03', 'newest')).toEqual(['Run 10']);
  expect(paths('2.45 ghz', 'newest')).toEqual(['run 9']);
  expect(paths('radome 2.45', 'newest')).toEqual([]);
});

test('a number is found whole, a frequency in any unit, and the drive by its words', () => {
  expect(paths('8 GHz', 'newest')).toEqual([]);
  expect(paths('8', 'newest')).toEqual([]);
  expect(paths('5800MHz', 'newest')).toEqual(['Run 10']);
  expect(paths('2.4 GHz', 'newest')).toEqual(['run 9']);
  expect(paths('cheb -30 steered', 'newest')).toEqual(['Run 10']);
});
