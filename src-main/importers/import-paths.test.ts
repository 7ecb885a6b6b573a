import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { lopsided, steps } from '../../shared/patterns/testing/model';
import { importPaths } from './import-paths';
import { SpareThread } from './import-thread';
import { expectField, itemsOf, problemOf, scratchFiles } from './testing/files';
import { cstTable, mesh } from './testing/writers';
import { warmUp } from './warm-up';

const { folder, write } = scratchFiles();
const workerPath = join(folder, 'import.worker.js');
const large = write('large.txt', cstTable(lopsided, mesh(steps(0, 180, 2), steps(0, 356, 4))));

beforeAll(() => {
  buildSync({
    entryPoints: [join(__dirname, 'import.worker.ts')],
    outfile: workerPath,
    bundle: true,
    platform: 'node',
  });
});

test('a folder gives an outcome per file, in the ports’ order, and a bad file stops no other', async () => {
  for (const name of ['f [10].txt', 'f [2].txt', 'more/f [2].txt', '.hidden']) write(`set/${name}`, cstTable(lopsided));
  write('set/a.txt', '');
  const outcomes = await importPaths([join(folder, 'set')], { workerPath, options: { frequencyHz: 1e9 } });
  expect(outcomes.map(({ fileName }) => fileName)).toEqual(['a.txt', 'f [2].txt', 'f [10].txt', 'f [2].txt']);
  expect(problemOf(outcomes[0])).toContain('empty');
  const patterns = outcomes
    .slice(1)
    .flatMap(itemsOf)
    .filter((item) => item.kind === 'pattern');
  expect(patterns.map(({ set, frequencyHz }) => [set === patterns[0].set, frequencyHz])).toEqual([
    [true, 1e9],
    [true, 1e9],
    [false, 1e9],
  ]);
  expectField(patterns[0], lopsided, mesh([45], [45]));
});

test('progress rises through a file to 1', async () => {
  const fractions: number[] = [];
  await importPaths([large], { workerPath, onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
  expect(new Set(fractions).size).toBeGreaterThan(3);
  expect(fractions.at(-1)).toBe(1);
});

test('cancelling rejects with the reason, and reports nothing more', async () => {
  const controller = new AbortController();
  let reports = 0;
  const onProgress = (): void => controller.abort(new Error(`cancelled at ${++reports}`));
  await expect(
    importPaths(Array(50).fill(large), { workerPath, onProgress, signal: controller.signal }),
  ).rejects.toThrow('cancelled at 1');
  expect(reports).toBe(1);
});

test('an empty folder is named, and a worker that dies is an error', async () => {
  mkdirSync(join(folder, 'none'));
  expect((await importPaths([join(folder, 'none')], { workerPath })).map(problemOf)).toEqual([
    'none is a folder with no files.',
  ]);
  await expect(importPaths([large], { workerPath: write('dies.js', 'process.exit(3)') })).rejects.toThrow(
    'The import stopped',
  );
});

test('a spare thread serves an import and is replaced; one that cannot start or has died is passed over', async () => {
  const dies = write('ends.js', 'process.exit(3)');
  const spare = new SpareThread(workerPath);
  spare.prepare();
  for (const _ of ['first', 'replacement']) {
    const [outcome] = await importPaths([large], { workerPath: dies, spare });
    expect(itemsOf(outcome)).toMatchObject([{ rows: 91 * 90 }]);
  }
  await (await spare.take())?.terminate();

  const missing = new SpareThread(join(folder, 'absent.js'));
  missing.prepare();
  expect(await importPaths([large], { workerPath, spare: missing })).toMatchObject([{ status: 'imported' }]);

  const dead = new SpareThread(dies);
  const started = once(process, 'worker');
  dead.prepare();
  const [worker] = await started;
  await once(worker, 'exit');
  expect(await dead.take()).toBeUndefined();
});

test('the table that a spare thread warms up on is one that the importer accepts', async () => {
  await expect(warmUp(new AbortController().signal)).resolves.toBeUndefined();
});

test('the worker does without the schemas, which take longer to load than a large file to read', () => {
  expect(readFileSync(workerPath, 'utf8').includes('node_modules/zod')).toBe(false);
});
