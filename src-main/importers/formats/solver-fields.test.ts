import { describe, expect, test } from 'vitest';
import { dipole, lopsided } from '../../../shared/patterns/testing/model';
import { expectField, itemsOf, problemOf, scratchFiles } from '../testing/files';
import { cstSource, fekoFields, hfssFields, mesh, necListing } from '../testing/writers';

const { read, curves } = scratchFiles();
const upright = dipole([0, 0, 1]);
const PROBES = mesh([0, 37, 90, 150], [0, 75, 200, 352]);

describe.each([
  ['cst-ffs', cstSource],
  ['hfss-ffd', hfssFields],
  ['feko-ffe', fekoFields],
  ['nec', necListing],
])('%s', (format, write) => {
  const text = write([lopsided, upright]);
  const lines = text.split('\n');

  test('gives each frequency’s complex field, whatever the file is called', async () => {
    const items = await curves(text);
    expect(items).toMatchObject(
      [1, 2].map((n) => ({ format, frequencyHz: n * 1e9, rows: 325, name: `file, ${n} GHz` })),
    );
    expectField(items[0], lopsided, PROBES);
    expectField(items[1], upright, PROBES);
  });

  test('names the line of a spoilt number', async () => {
    const spoilt = lines.with(99, lines[99].replace(/\d\s*$/, 'x'));
    expect(problemOf(await read(spoilt.join('\n')))).toMatch(/damaged at line 100: “.*x” is not a number/);
  });

  test('notices a lost row, and a lost end at any line of a table', async () => {
    expect(problemOf(await read(lines.toSpliced(99, 1).join('\n')))).toMatch(/damaged at line \d+/);
    for (const kept of [...Array(14).keys()].map((i) => 500 + i)) {
      expect(problemOf(await read(`${lines.slice(0, kept).join('\n')}\n`))).toContain(`cut short at line ${kept}`);
    }
  });
});

test('a far-field source gives gains from its powers, or directivity by integration', async () => {
  // 1 V peak is 2π/376.73 = 0.016678 W if radiated evenly.
  const [known] = await curves(cstSource([upright]));
  expect(known).toMatchObject({
    originM: [0.1, 0, -0.2],
    peakGains: { directivityDbi: expect.closeTo(-11.758, 2), realizedGainDbi: expect.closeTo(-14.768, 2) },
  });
  const [unknown] = await curves(cstSource([upright], [-1, -1, -1]));
  expect(unknown).toHaveProperty('peakGains', { directivityDbi: expect.closeTo(1.76, 1) });
});

test('a copy that stops inside its last number is refused', async () => {
  expect(problemOf(await read(hfssFields([lopsided]).slice(0, -2)))).toContain('cut short at line 329');
  expect(await curves(hfssFields([lopsided]).trimEnd())).toHaveLength(1);
});

test('HFSS data may have no frequency, commas and other capitals', async () => {
  const [bare] = await curves(hfssFields([lopsided], false).replaceAll(' ', ', '));
  expect(bare.frequencyHz).toBeUndefined();
  expectField(bare, lopsided, PROBES);
  expect(await curves(hfssFields([lopsided]).toUpperCase().replaceAll(' ', ';'))).toMatchObject([{ frequencyHz: 1e9 }]);
});

test('an HFSS index gives each file’s position', async () => {
  const [index] = itemsOf(await read('Source Name  File Name  X  Y  Z\nA[1,2] port 1:1 element_2 0.0 4.5e-02 -1\n'));
  expect(index).toMatchObject({ kind: 'positions', elements: [{ fileStem: 'element_2', positionM: [0, 0.045, -1] }] });
});

test.each([
  [cstSource([upright]).replace('Farfield \n', 'Multipoles\n'), 'multipoles'],
  [fekoFields([upright]).replace('Type: Gain', 'Type: RCS'), 'radar cross-section'],
  [fekoFields([upright]).replace('Far field', 'Electric near field'), 'near field'],
  [fekoFields([upright]).replace('Spherical', 'Cartesian'), 'Cartesian'],
  [necListing([]), 'no radiation pattern'],
  [`${hfssFields([upright])}1 2 3 4\n`, 'line 330'],
])('refusal %#', async (text, cause) => {
  expect(problemOf(await read(text))).toContain(cause);
});
