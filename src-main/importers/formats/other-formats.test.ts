import { expect, test } from 'vitest';
import { lopsided, rad, steps } from '../../../shared/patterns/testing/model';
import { expectField, levelAt, problemOf, scratchFiles } from '../testing/files';
import { graspCuts, mininecFieldListing, mininecListing, msiFile } from '../testing/other-writers';
import { csv, mesh } from '../testing/writers';

const { read, curves } = scratchFiles();
const withoutLastRow = (text: string): string => text.replace(/.*\n$/, '');

test.each([1, 2, 3] as const)('GRASP cuts with ICOMP %i give the same complex field', async (components) => {
  const [item] = await curves(graspCuts(lopsided, components));
  expectField(item, lopsided, mesh([20, 110], [30, 225]), 4);
});

test('GRASP cuts that come again are another frequency, and ratios and short files are refused', async () => {
  const text = ['11 GHz', '12 GHz'].map((title) => graspCuts(lopsided, 1, title)).join('');
  expect(await curves(text)).toMatchObject([11e9, 12e9].map((frequencyHz) => ({ frequencyHz, rows: 12 * 37 })));
  expect(problemOf(await read(text.replaceAll(' 1 1 2\n', ' 7 1 2\n')))).toContain('polarisation ratios');
  expect(problemOf(await read(withoutLastRow(text)))).toContain('36 of its 37 rows');
});

test.each([
  ['GAIN 10 dBi', 10],
  ['GAIN 10 dBd', 12.15],
  ['GAIN 10', 12.15],
])('an MSI file with %s peaks at %f dBi, and its vertical angles grow downwards', async (line, gainDbi) => {
  const [horizontal, vertical] = await curves(msiFile(line));
  expect([levelAt(horizontal, 90, 40), levelAt(vertical, 130, 0), levelAt(vertical, 80, 0)]).toEqual(
    [4, 2, 17.5].map((lossDb) => expect.closeTo(gainDbi - lossDb, 4)),
  );
  expect(vertical.frequencyHz).toBe(1.8e9);
});

test('a MININEC listing gives its total gain, and must have the rows that it announces', async () => {
  const [item] = await curves(mininecListing(lopsided));
  expect([item.frequencyHz, levelAt(item, 60, 200)]).toEqual([
    7.15e6,
    expect.closeTo(20 * Math.log10(Math.hypot(...lopsided(60, 200))), 3),
  ]);
  expect(problemOf(await read(withoutLastRow(mininecListing(lopsided))))).toContain('35 of its 36 rows');
});

test('MININEC’s table in volts per metre gives the complex field', async () => {
  const [item] = await curves(mininecFieldListing(lopsided));
  expect(item).toMatchObject({ format: 'mininec', quantity: 'e-field', unit: 'dBV/m', rows: 48, frequencyHz: 7.15e6 });
  expectField(item, lopsided, mesh([30, 90], [60, 210]), 4);
  expect(problemOf(await read(withoutLastRow(mininecFieldListing(lopsided))))).toContain('47 of its 48 rows');
});

test('HFSS’s cells of magnitude and angle make a complex field for each frequency', async () => {
  const cell = (re: number, im: number): string => `${Math.hypot(re, im)} ${Math.atan2(im, re)}`;
  const rows = [2, 3].flatMap((gigahertz) =>
    mesh(steps(0, 180, 30), steps(0, 330, 30)).map(({ thetaDeg, phiDeg }) => {
      const [a, b, c, d] = lopsided(thetaDeg, phiDeg);
      return [`"Freq='${gigahertz}GHz', gap='1mm'"`, rad(phiDeg), rad(thetaDeg), cell(c, d), cell(a, b)];
    }),
  );
  const items = await curves(csv('Variation, Phi(rad), Theta(rad), rEphi(mag ang),rEtheta(mag ang)', rows));
  expect(items.map(({ frequencyHz }) => frequencyHz)).toEqual([2e9, 3e9]);
  expectField(items[1], lopsided, mesh([30, 120], [60, 210]), 4);
});
