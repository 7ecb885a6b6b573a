import { expect, test } from 'vitest';
import { lopsided, steps } from '../../../shared/patterns/testing/model';
import { expectField, levelAt, problemOf, scratchFiles } from '../testing/files';
import { csv, mesh, SPHERE } from '../testing/writers';

const { read, curves } = scratchFiles();
const THETAS = steps(-180, 180, 10);
const gainDb = (theta: number, phi: number, gigahertz: number): number =>
  gigahertz + Math.cos((theta * Math.PI) / 180 - 0.5) - phi / 90;

test('a wide report has a pattern per frequency, holding all its cuts', async () => {
  const traces = [2.4, 2.5].flatMap((f) => [0, 90].map((phi) => [f, phi]));
  const header = traces.map(([f, phi]) => `"dB(RealizedGainTotal) [] - Freq='${f}GHz' Phi='${phi}deg'"`);
  const items = await curves(
    csv(
      `"Theta [deg]",${header}`,
      THETAS.map((theta) => [theta, ...traces.map(([f, phi]) => gainDb(theta, phi, f))]),
    ),
  );
  expect(items).toMatchObject(
    [2.4e9, 2.5e9].map((frequencyHz) => ({ format: 'hfss-csv', quantity: 'realized-gain', frequencyHz, rows: 37 })),
  );
  expect(levelAt(items[1], 40, 270)).toBeCloseTo(gainDb(-40, 90, 2.5), 4);
  expect(levelAt(items[0], 40, 0)).toBeCloseTo(gainDb(40, 0, 2.4), 4);
  expect(levelAt(items[0], 40, 45)).toBeNaN();
});

test('a long report is grouped by frequency and design variable, and a bare gain is a power', async () => {
  const rows = [0, 20].flatMap((tilt) =>
    [2400, 2500].flatMap((f) =>
      THETAS.map((theta) => [theta, tilt, f, 90, 10 ** (gainDb(theta, tilt, f / 1000) / 10)]),
    ),
  );
  const items = await curves(csv('Theta[deg],tilt [deg],Freq [MHz],Phi[deg],GainTotal []', rows));
  expect(items.map(({ name }) => name)).toEqual(
    [0, 20].flatMap((tilt) => [2.4, 2.5].map((f) => `file, GainTotal, tilt [deg] = ${tilt}, ${f} GHz`)),
  );
  expect(levelAt(items[3], 60, 90)).toBeCloseTo(gainDb(60, 20, 2.5), 4);
});

test.each<[string, (parts: number[]) => number[]]>([
  ['re(rETheta) [mV],im(rETheta) [mV],re(rEPhi) [V],im(rEPhi) [V]', ([a, b, c, d]) => [1000 * a, 1000 * b, c, d]],
  [
    'mag(rETheta) [mV],ang_deg(rETheta) [deg],dB(rEPhi) [],ang_rad(rEPhi) [rad]',
    ([a, b, c, d]) => [
      1000 * Math.hypot(a, b),
      (Math.atan2(b, a) * 180) / Math.PI,
      20 * Math.log10(Math.hypot(c, d)),
      Math.atan2(d, c),
    ],
  ],
])('%s make a complex field in volts', async (names, convert) => {
  const items = await curves(
    csv(
      `Phi [deg],Theta [deg],${names}`,
      SPHERE.map(({ thetaDeg, phiDeg }) => [phiDeg, thetaDeg, ...convert(lopsided(thetaDeg, phiDeg))]),
    ),
  );
  expect(items).toHaveLength(1);
  expectField(items[0], lopsided, mesh([22, 100], [7, 300]), 3);
});

test('the total comes first, and dB10 of a field is doubled', async () => {
  const items = await curves(
    csv(
      'Phi [deg],dB(GainTheta) [],dB10normalize(rETotal) []',
      steps(0, 350, 10).map((phi) => [phi, -3, -phi / 100]),
    ),
  );
  expect(items.map(({ name }) => name)).toEqual(['file, dB10normalize(rETotal)', 'file, dB(GainTheta)']);
  expect(levelAt(items[0], 90, 300)).toBeCloseTo(-6, 4);
});

test('the unit may follow the fixed values, and a column that is left out is named', async () => {
  const header = `"Theta [deg]","mag(rETotal) - Freq='28GHz' Phi='90deg' [mV]","dB(AxialRatioValue) []"`;
  expect(
    await curves(
      csv(
        header,
        THETAS.map((theta) => [theta, 100, 3]),
      ),
    ),
  ).toMatchObject([
    { frequencyHz: 28e9, unit: 'dBV', peak: { db: -20 }, assumptions: [expect.stringContaining('AxialRatioValue')] },
  ]);
});

test.each([
  ['"Freq [GHz]","dB(S(1,1)) []"\n1,-3\n2,-9\n', '“dB(S(1,1)) []” against frequency'],
  ['"Freq [GHz]","Phi [deg]","Theta [deg]","dB(GainTotal) []"\n1,0,0,3\n2,0,0,4\n', 'against frequency'],
  ['"Theta [deg]","dB(AxialRatioValue) []"\n0,3\n10,4\n', 'no field strength'],
  ['"Theta [deg]","GainTotal []"\n0,3\n10,-4\n', 'line 3: -4 is negative'],
])('refusal %#', async (text, cause) => {
  expect(problemOf(await read(text))).toContain(cause);
});

test('a report of both components and no total gives their power sum first', async () => {
  const [total, ...parts] = await curves(
    csv(
      'Phi [deg],Theta [deg],GainPhi [],GainTheta []',
      THETAS.map((theta) => [0, theta, 4, 6]),
    ),
  );
  expect(levelAt(total, 40, 0)).toBeCloseTo(10, 4);
  expect(parts).toHaveLength(2);
});

test('a NaN is a gap, and its line is pointed out', async () => {
  const rows = THETAS.map((theta) => [0, theta, theta === -150 ? 'NaN' : 3]);
  const [item] = await curves(csv('Phi [deg],Theta [deg],dB(GainTotal) []', rows));
  expect(item.assumptions).toEqual(['A value is blank or NaN on line 5, which leaves a gap.']);
  expect(levelAt(item, 150, 180)).toBeNaN();
});
