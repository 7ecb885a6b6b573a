import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultAnswers } from '../../../shared/patterns/import-options';
import { type Field, lopsided, rad, steps } from '../../../shared/patterns/testing/model';
import { expectField, levelAt, problemOf, questionOf, scratchFiles } from '../testing/files';
import { CST_SCALES, cstTable, mesh, SPHERE } from '../testing/writers';

const { read, curves } = scratchFiles();

const SPHERES = [
  mesh(steps(0, 180, 15), steps(0, 345, 15)),
  mesh(steps(0, 180, 15), steps(-180, 165, 15)),
  mesh(steps(-180, 165, 15), steps(-90, 90, 15)),
  mesh(steps(0, 345, 15), steps(0, 180, 15)),
  mesh(steps(-180, 180, 15), steps(0, 165, 15)),
];

test('every angle layout, quantity, basis and row order gives the same field', async () => {
  const scales = Object.keys(CST_SCALES) as (keyof typeof CST_SCALES)[];
  const rows = fc
    .constantFrom(...SPHERES)
    .chain((all) => fc.oneof(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })));
  const bases = fc.constantFrom('spherical', 'ludwig3', 'circular', 'circularLudwig3');
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom(...scales),
      bases,
      fc.subarray(SPHERE, { minLength: 20, maxLength: 20 }),
      async (directions, scale, basis, probes) => {
        const [item] = await curves(cstTable(lopsided, directions, scale, basis));
        expect(item.rows).toBe(directions.length);
        expectField(item, lopsided, [...probes, ...mesh([0, 4, 177, 180], [0, 100, 200, 353])]);
      },
    ),
    { seed: 11, numRuns: 60 },
  );
});

test.each([
  ['there and back', [...mesh(steps(0, 180, 5), [30]), ...mesh(steps(175, 5, -5), [210])]],
  ['signed θ', mesh(steps(-180, 175, 5), [30])],
  ['θ beyond 180°', mesh(steps(0, 355, 5), [210])],
])('an elevation cut, %s, has no step at the poles', async (_, directions) => {
  const [item] = await curves(cstTable(lopsided, directions));
  expectField(item, lopsided, mesh([-178, -91, -2, 0, 2, 178, 180], [30]));
  expect(levelAt(item, 45, 40)).toBeNaN();
  expect(item.assumptions).toEqual([]);
});

test('cross- and co-polar components keep their sign when folded', async () => {
  const [item] = await curves(cstTable(lopsided, SPHERES[2], 'V   )[V     ]', 'crossCopolar'));
  for (const phi of [20, 200])
    expect(levelAt(item, 4, phi)).toBeCloseTo(20 * Math.log10(Math.hypot(...lopsided(4, phi))), 2);
});

test.each([
  [
    'Elev. [deg.]  Azim. [deg.]',
    (a: number, b: number) => [Math.cos(a) * Math.sin(b), Math.sin(a), Math.cos(a) * Math.cos(b)],
  ],
  [
    'Alpha [deg.]  Epsi. [deg.]',
    (a: number, b: number) => [Math.sin(a), Math.cos(a) * Math.sin(b), Math.cos(a) * Math.cos(b)],
  ],
])('%s are directions about +z', async (names, toVector) => {
  const size = ([x, y, z]: number[]): number => 4 + x + 0.5 * y + 2 * z;
  const field: Field = (a, b) => [size(toVector(rad(a), rad(b))), 0, 0, 0];
  const [item] = await curves(
    cstTable(field, mesh(steps(-90, 90, 10), steps(-180, 170, 10))).replace(/^Theta.{21}/, names),
  );
  const [theta, phi] = [rad(52), rad(117)];
  const expected = size([Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)]);
  expect(levelAt(item, 52, 117)).toBeCloseTo(20 * Math.log10(expected), 1);
});

test('a script’s table with long names and no components is a magnitude', async () => {
  const [item] = await curves('Theta[deg] Phi[deg] Abs(Realized Gain)[dBi]\n90 0 1.5\n90 10 2.5\n90 20 -200\n');
  expect(item).toMatchObject({ format: 'cst-farfield', quantity: 'realized-gain', peak: { db: 2.5, atDeg: [90, 10] } });
  expect(levelAt(item, 90, 20)).toBe(-Infinity);
  expect(item.assumptions[0]).toContain('the rows end at 90°, 20°');
});

test.each([
  ['Grlz)[dBi   ]', 'db'],
  ['Dir.)[      ]', 'power'],
  ['V   )[V     ]', 'field'],
] as const)('with its header deleted, Abs(%s gets a question that suggests %s', async (scale, levelUnit) => {
  const bare = cstTable(lopsided, undefined, scale).split('\n').slice(2).join('\n');
  const answers = defaultAnswers(questionOf(await read(bare)));
  expect(answers.levelUnit).toBe(levelUnit);
  expectField((await curves(bare, answers))[0], lopsided, mesh([30], [75]));
});

test.each<[string, (lines: string[]) => unknown, RegExp]>([
  ['a word', (lines) => lines.splice(40, 1, lines[40].replace(/\S+$/, 'oops')), /line 41: “oops” is not a number/],
  [
    'a short row',
    (lines) => lines.splice(40, 1, lines[40].slice(0, 70)),
    /damaged at line 41: it has 5 numbers where 8/,
  ],
  ['a lost row', (lines) => lines.splice(41, 1), /damaged at line 42: the row for 0°, 45° is missing/],
  ['a lost end', (lines) => lines.splice(300), /cut short at line 300/],
  [
    'a changed total',
    (lines) => lines.splice(40, 1, `${lines[40].slice(0, 28)} 2.5e+01 ${lines[40].slice(42)}`),
    /line 41: its total/,
  ],
  [
    'NaN',
    (lines) => lines.splice(40, 1, `${lines[40].slice(0, 28)} NaN ${lines[40].slice(42)}`),
    /line 41: number 3 is NaN/,
  ],
  ['a second table', (lines) => lines.push(...lines), /line 316: “Theta” is not a number/],
  ['no rows', (lines) => lines.splice(2), /no data rows/],
  ['a cross-section', (lines) => lines.splice(0, 1, lines[0].replace('Grlz', 'RCS ')), /radar cross-section/],
])('%s is refused', async (_, spoil, message) => {
  const lines = cstTable(lopsided).split('\n');
  spoil(lines);
  expect(problemOf(await read(lines.join('\n')))).toMatch(message);
});

test.each([
  ['farfield (f=2.45) [10].txt', 2.45e9, 10],
  ['farfield_(f=2400)_[3(1)].TXT', 2.4e9, 3],
  ['farfield (f=1.4e+4) [3]_E_field.txt', 14e9, 3],
  ['farfield (f=fc) [AC1].txt', undefined, undefined],
  ['patch_915MHz_port2.txt', 915e6, 2],
  ['report 2.txt', undefined, undefined],
])('the name %s gives frequency and port', async (name, frequencyHz, port) => {
  const [item] = await curves(cstTable(lopsided), {}, name);
  expect([item.frequencyHz, item.port, item.role]).toEqual([frequencyHz, port, port ? 'port' : 'array']);
});

test('a row missing from a single cut is refused by its line, but two sectors are read', async () => {
  const without = (from: number, to: number): string =>
    cstTable(
      lopsided,
      mesh(
        [90],
        steps(0, 355, 5).filter((phi) => phi < from || phi > to),
      ),
    );
  expect(problemOf(await read(without(50, 50)))).toContain('at line 13: the row for 50° is missing');
  expect(await curves(without(95, 265))).toMatchObject([{ rows: 37 }]);
});

test('a row written in place of another is named, not the hole that it leaves', async () => {
  const lines = cstTable(lopsided).split('\n');
  lines[20] = lines[19];
  expect(problemOf(await read(lines.join('\n')))).toContain('at line 21: it repeats line 20');
});

test('components that hold steady round the pole of an elevation table are not reversed through it', async () => {
  const rows = steps(-180, 170, 10).flatMap((az) => steps(-90, 90, 10).map((el) => `${el} ${az} 0 0 0 -200 0 40\n`));
  const names = ['Azimu', 'Eleva'].map((name) => `Abs(${name})[dBi] Phase(${name})[deg.]`).join(' ');
  const [item] = await curves(`Elev.[deg.] Azim.[deg.] Abs(Grlz)[dBi] ${names} Ax.Ratio[dB]\n${rows.join('')}`);
  expect(levelAt(item, 90, 85)).toBeCloseTo(0, 4);
});

test('hard spaces in a Western code page are blanks', async () => {
  const pasted = Buffer.from(cstTable(lopsided).replaceAll('    ', '\xa0'.repeat(4)), 'latin1');
  expectField((await curves(pasted))[0], lopsided, SPHERE);
});
