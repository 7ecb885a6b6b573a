import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../shared/limits';
import type { ImportOutcome } from '../../shared/patterns/import-options';
import { formatSchema } from '../../shared/patterns/imported';
import { lopsided, steps } from '../../shared/patterns/testing/model';
import { importFile } from './import-file';
import { itemsOf, problemOf, scratchFiles } from './testing/files';
import { graspCuts, mininecFieldListing, mininecListing, msiFile } from './testing/other-writers';
import { cstSource, cstTable, csv, fekoFields, hfssFields, necListing } from './testing/writers';

const { folder, read, write } = scratchFiles();
const levels = steps(-180, 175, 5).map((angle) => [angle.toFixed(1), (-3.25 - angle ** 2 / 900).toFixed(3)]);

const FILES: Record<string, string> = {
  'CST table': cstTable(lopsided),
  'CST source': cstSource([lopsided]),
  'CST 1-D': `#Parameters = {a=1}\n#"Phi / Degree"\t"farfield (f=2.4) Theta=90 [Magnitude]"\n#------------\n${levels.map((row) => `${row.join('\t')}\n`).join('')}`,
  'HFSS data': hfssFields([lopsided]),
  'HFSS report': csv('"Phi [deg]","dB(GainTotal) [] - Freq=\'2GHz\' Theta=\'90deg\'"', levels),
  FEKO: fekoFields([lopsided]),
  NEC: necListing([lopsided]),
  MININEC: mininecListing(lopsided),
  'MININEC fields': mininecFieldListing(lopsided),
  GRASP: graspCuts(lopsided, 1),
  MSI: msiFile('GAIN 3.5 dBd'),
  Touchstone: `! A port\n# GHz S DB R 50\n${levels.map((row, i) => `${1 + i / 8} ${row[1]} ${row[0]}\n`).join('')}`,
  'measured table': csv('Angle (°),Level (dBm)', levels),
  'range scan': csv('SCAN,72,-180,175,5,FORWARD\nDATA_START', [...levels.map((row) => [row[1], row[0]]), ['DATA_END']]),
};

const onRows = (text: string, change: (line: string) => string): string => text.replace(/^ *-?\d.*$/gm, change);
const delimit = (text: string, delimiter: string): string =>
  text.includes(',-') ? text.replaceAll(',', delimiter) : onRows(text, (line) => line.trim().replace(/ +/g, delimiter));
const decimalCommas = (text: string): string => text.replace(/(?<=\d)\.(?=\d)/g, ',');

const EDITS: Record<string, (text: string) => string> = {
  tabs: (text) => delimit(text, '\t'),
  'tabs and decimal commas': (text) => decimalCommas(delimit(text, '\t')),
  'semicolons and decimal commas': (text) => decimalCommas(delimit(text, ';')),
  capitals: (text) => text.toUpperCase(),
  'small letters': (text) => text.toLowerCase(),
  'a title line': (text) => `Antenna 7, second run\n${text}`,
  'blank rows': (text) => `\n${text.replaceAll('\n', '\n \n')}`,
  'trailing blanks and no last line end': (text) => text.replaceAll('\n', '  \n').trimEnd(),
  'true minus signs': (text) => onRows(text, (line) => line.replace(/(?<![eE\d])-/g, '−')),
};

const ENCODINGS: Record<string, (text: string) => Uint8Array> = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16, big-endian with no mark': (text) => iconv.encode(text, 'utf-16be'),
  'UTF-32': (text) => iconv.encode(text, 'utf-32le', { addBOM: true }),
  'Windows-1252': (text) => iconv.encode(`Größe\n${text.replaceAll('−', '–')}\x1a`, 'windows-1252'),
};

const content = (outcome: ImportOutcome): unknown[] => itemsOf(outcome).map(({ id, fileId, ...rest }) => rest);

test('these files are of every format', async () => {
  // Its cells are file names, which the edits below would change.
  const hfssIndex = 'Source Name  File Name  X  Y  Z\nA1 element_1 0.0 4.5e-02 -1.0\n';
  const formats = new Set<string>();
  for (const text of [...Object.values(FILES), hfssIndex]) formats.add(itemsOf(await read(text))[0].format);
  expect(formats).toEqual(new Set(formatSchema.options));
});

describe.each(Object.entries(FILES))('%s', (_, text) => {
  test.each(Object.entries(EDITS))('reads the same with %s', async (_name, edit) => {
    expect(content(await read(edit(text)))).toEqual(content(await read(text)));
  });

  test('reads the same with any edit, line end and encoding together', async () => {
    const clean = content(await read(text));
    const choices = [
      fc.constantFrom(...Object.keys(EDITS)),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.constantFrom(...Object.keys(ENCODINGS)),
    ] as const;
    await fc.assert(
      fc.asyncProperty(...choices, async (edit, lineEnd, encoding) => {
        expect(content(await read(ENCODINGS[encoding](EDITS[edit](text).replaceAll('\n', lineEnd))))).toEqual(clean);
      }),
      { seed: 13, numRuns: 15 },
    );
  });

  test('never fails without a cause, however it is cut or spoilt', async () => {
    const junk = fc.constantFrom('', 'x', '-', '\n', ',', '"', '1e999', '99999999999', '#', '\0');
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(fc.nat(600), fc.nat(text.length)),
        fc.constantFrom(0, 1, 9, text.length),
        junk,
        async (at, lost, inserted) => {
          const outcome = await read(text.slice(0, at) + inserted + text.slice(at + lost));
          if (outcome.status === 'imported') expect(itemsOf(outcome).length).toBeGreaterThan(0);
          if (outcome.status === 'refused') expect(outcome.problem.problem).toMatch(/^file\.txt (is|has|holds|gives) /);
        },
      ),
      { seed: 17, numRuns: 60 },
    );
  });
});

test('a legacy code page of another script keeps its names', async () => {
  const text = csv(
    'Измерение диаграммы направленности антенны\nangle_deg,уровень сигнала dB,опорный канал dB',
    levels.map((row) => [...row, row[1]]),
  );
  expect(itemsOf(await read(iconv.encode(text, 'windows-1251')))[0].name).toBe('file, уровень сигнала dB');
});

test.each([
  ['MATLAB 5.0 MAT-file, Platform: GLNXA64\0\x01IM', 'a MATLAB data file (.mat)'],
  ['Field data\n++++\n1\n1 3 2 1\n', 'a GRASP grid file'],
  ['CE\nGW 1 9 0 0 -0.25 0 0 0.25 0.001\nGE 0\nEN\n', 'a NEC input deck'],
  ['PK\x03\x04rest', 'a damaged Excel workbook'],
  ['\x01\x02\x03\x00\x07'.repeat(50), 'a binary file'],
  ['{ "version": 1 }', 'a JSON document'],
  ['Dear colleague,\nthe patterns follow tomorrow.\n', 'no table of numbers'],
  [' \n\n', 'is empty'],
])('refusal %# names what the file is', async (text, name) => {
  expect(problemOf(await read(text))).toContain(name);
});

test('a file over the limit is refused unread, and a missing one or a folder is named', async () => {
  const path = write('huge.txt', '');
  truncateSync(path, MAX_FILE_BYTES + 1);
  expect(problemOf(await importFile(path))).toBe('huge.txt is 513 MB; the limit is 512 MB.');
  expect(problemOf(await importFile(join(folder, 'lost.txt')))).toMatch(/lost\.txt does not exist/);
  expect(problemOf(await importFile(folder))).toContain('is a folder');
});
