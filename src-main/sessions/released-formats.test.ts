import { copyFileSync, cpSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { referencePlan } from '../../shared/plan/plan';
import { summarise } from '../../shared/session/summary';
import { chamberForTest } from '../acceptance/testing/chamber-run';
import { columnsOf, workspace } from '../acceptance/testing/command';
import { sessionCsv } from '../exporters/csv';
import { openLab } from '../lab/testing/test-lab';
import { readPlanFile } from '../plans/plan-file';
import { readSession } from './read-session';

// These files are what version 1 wrote. Never regenerate them: every later release must open them as they are.
const fixture = (name: string) => join(__dirname, 'fixtures', 'v1', name);
const linesOf = (name: string) => readFileSync(fixture(name), 'utf8').trimEnd().split('\n');

test('a version-1 plan opens with every field', async () => {
  const { simulation, bench, ...fields } = JSON.parse(readFileSync(fixture('plan.json'), 'utf8'));
  expect(await readPlanFile(fixture('plan.json'))).toMatchObject({
    plan: { ...fields, simulation: simulation.map(fixture) },
    bench,
  });
});

test('a version-1 session opens whole', async () => {
  const session = await readSession(fixture('stepped.afsession'));
  expect(session).toMatchObject({
    status: 'complete',
    virtual: true,
    label: { name: 'Version 1: Ω <b>&</b>', operator: 'Range 2', notes: 'First line\nSecond line' },
    instruments: { length: 5 },
    alignment: { method: 'offsets', offsetsDeg: [0, 174.4, -21.8, 43.7] },
    bench: 'virtual',
    readingCount: linesOf('stepped.afsession').filter((line) => line.includes('"reading"')).length,
  });
  const stored = linesOf('stepped.afsession').map((line) => JSON.parse(line));
  const columns = columnsOf(sessionCsv(session));
  expect(columns.measured_dbm.map(Number)).toEqual(
    stored.filter(({ role }) => role === 'point').map(({ powerDbm }) => expect.closeTo(powerDbm, 2)),
  );
  // The embedded pattern was written from the closed form.
  expect(Number(columns.far_field_db[10])).toBeCloseTo(Number(columns.theory_db[10]), 1);
  expect(summarise(session).diagnosis?.sentences[0]).toMatch(/^Element 3 lags by 48°/);
});

test('a version-1 fast session gives its reconstruction', async () => {
  const { lobes } = summarise(await readSession(fixture('fast.afsession')));
  expect(lobes.find(({ curve }) => curve.kind === 'reconstructed')?.analysis.highestSideLobeDb).toBeCloseTo(-6.3, 0);
});

test('a version-1 session that was cut short can be finished', async () => {
  const { path, aflab, pointsInFile } = workspace();
  copyFileSync(fixture('stepped.afsession'), path('run.afsession'));
  truncateSync(path('run.afsession'), readFileSync(path('run.afsession')).indexOf('"index":20'));
  expect((await aflab('resume', 'run.afsession')).code).toBe(0);
  expect(pointsInFile()).toBe(37);
});

test.each(['stepped', 'fast'])(
  'the command gives every column and field that version 1 gave for a %s session',
  async (name) => {
    const { path, aflab, exported } = workspace();
    copyFileSync(fixture(`${name}.afsession`), path('run.afsession'));
    const released = (file: string) => readFileSync(fixture(`output/${file}`), 'utf8');
    const [columns, releasedColumns] = [await exported(), columnsOf(released(`${name}.csv`))];
    // Version 1 took the highest reading for 0 dB, which is the fitted peak to within the noise.
    const { measured_db: releasedDb, ...unchanged } = releasedColumns;
    expect(columns).toMatchObject(unchanged);
    expect(columns.measured_db?.map(Number)).toEqual(releasedDb?.map((cell) => expect.closeTo(Number(cell), 0.7)));
    expect(Object.keys(columns).join()).toMatch(new RegExp(`^${Object.keys(releasedColumns)}`));
    // Its σ left out element 1's, and its sentences stopped at three elements and gave shares that did not add up.
    const corrected = (key: string, value: unknown) => {
      if (key.startsWith('sigmaD')) return expect.any(Number);
      const lessShare = (sentence: string, i: number) =>
        i > 0 ? sentence.replace(/, which accounts.*/, '.') : sentence;
      if (key === 'diagnosis') return expect.arrayContaining((value as string[]).map(lessShare));
      return name === 'stepped' && key.endsWith('Db') && typeof value === 'number' ? expect.closeTo(value, 0.7) : value;
    };
    const summary = JSON.parse((await aflab('summary', 'run.afsession')).stdout);
    expect(summary).toMatchObject(JSON.parse(released(`${name}.json`), corrected));
    expect((await aflab('predict', fixture('plan.json'))).stdout).toBe(released('plan.csv'));
  },
);

test('a version-1 data folder opens whole, and its stopped run is finished in version-1 records', async () => {
  const { path, aflab } = workspace();
  cpSync(fixture('data'), path('data'), { recursive: true });
  const { call } = openLab(path('data'));
  const { plan, bench = 'virtual' } = await readPlanFile(fixture('plan-with-bench.json'));
  expect(await call('bench:list', {})).toEqual([bench]);
  expect(await call('bench:profiles', {})).toContainEqual(
    expect.objectContaining({ id: 'lab-generator', custom: true }),
  );
  expect(await call('library:list', {})).toMatchObject([
    { session: { status: 'stopped', label: { name: 'Stopped' } } },
  ]);
  expect(await call('run:saved-alignment', { plan, bench })).toMatchObject({
    benchName: 'Rack 1',
    voidBecause: undefined,
  });

  const chamber = await chamberForTest({ plan: referencePlan({ horn: { distanceM: 8 } }) });
  const generators = chamber.bench.generators.map((config, n) => ({
    ...config,
    profile: n === 0 ? 'lab-generator' : undefined,
  }));
  const moved = { ...chamber.bench, generators, levelLimitDbm: -5 };
  writeFileSync(path('moved.json'), JSON.stringify({ ...plan, bench: moved }));
  const file = path('data/sessions/stopped.afsession');
  expect((await aflab('resume', file, '--bench', 'moved.json')).code).toBe(0);
  expect(await readSession(file)).toMatchObject({
    status: 'complete',
    points: { length: 37 },
    bench: JSON.parse(JSON.stringify(moved)),
  });

  const shapesOf = (text: string) =>
    new Set(
      text
        .trimEnd()
        .split('\n')
        .flatMap((line) => Object.keys(JSON.parse(line)).map((key) => `${JSON.parse(line).type}.${key}`)),
    );
  const [before, after] = [
    readFileSync(fixture('data/sessions/stopped.afsession'), 'utf8'),
    readFileSync(file, 'utf8'),
  ];
  expect(after.startsWith(before)).toBe(true);
  expect([...shapesOf(after)].filter((shape) => !shapesOf(before).has(shape) && !shape.startsWith('notice.'))).toEqual(
    [],
  );
});
