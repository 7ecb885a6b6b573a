import { expect, test } from 'vitest';
import { LabError } from '../../shared/problem';
import { inspectFile } from './inspect';
import { scratchFiles } from './testing/files';

const { write } = scratchFiles();

test('rows and peak are those of the first frequency', async () => {
  const rows = ['1,0,-9,-7', '1,90,-8,-6.5', '1,180,-9,-9', '2,0,0,0', '2,90,1,1'];
  const facts = await inspectFile(write('a.csv', `freq_ghz,angle,H dB,V dB\n${rows.join('\n')}\n`));
  expect(facts).toMatchObject({ format: 'measured', rows: 3, peakDb: -6.5, frequencyHz: 1e9 });
  expect(facts.items).toHaveLength(4);
});

test('a Touchstone file has ports and points', async () => {
  expect(await inspectFile(write('a.s1p', '# MHz S RI\n1 0 0\n2 0 0\n'))).toMatchObject({
    format: 'touchstone',
    ports: 1,
    points: 2,
  });
});

test('an open question names options that answer it', async () => {
  const path = write('b.csv', 'angle,level\n0,1\n1,4\n');
  const error = await inspectFile(path).catch((thrown: unknown) => thrown);
  const options = /--options '(.*)'/.exec(error instanceof LabError ? error.remedy : '')?.[1];
  expect(await inspectFile(path, JSON.parse(options ?? ''))).toMatchObject({ rows: 2, peakDb: 4 });
});
