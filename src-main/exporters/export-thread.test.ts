import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '../support/paths';
import { ExportThread } from './export-thread';
import { madeFigure } from './testing/sessions';

// Inside the package, so that the worker finds its libraries as the built one does.
const cache = join(packageRoot, 'node_modules', '.cache');
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, 'export-worker-'));
const outfile = join(folder, 'export.worker.cjs');

beforeAll(async () => {
  await build({ entryPoints: [join(__dirname, 'export.worker.ts')], outfile, bundle: true, platform: 'node' });
});
afterAll(() => rmSync(folder, { recursive: true }));

test('jobs asked together get their own answers, and a refusal keeps its remedy', async () => {
  const thread = new ExportThread(outfile);
  const figure = madeFigure();
  const [refused, pdf, preview] = await Promise.all([
    thread.run('figure', { figure, options: { format: 'svg', heightMm: 30 } }).catch((error: unknown) => error),
    thread.run('figure', { figure, options: { format: 'pdf' } }),
    thread.run('preview', { figure, options: { format: 'svg', preset: 'journal' } }),
  ]);
  expect(refused).toMatchObject({ remedy: expect.stringContaining('Make the height') });
  expect(Buffer.from(pdf).toString('latin1', 0, 5)).toBe('%PDF-');
  expect(preview.widthMm).toBeCloseTo(88, 6);
});

test('a thread that dies is reported, and the next job starts another', async () => {
  const thread = new ExportThread(join(folder, 'absent.cjs'));
  for (const _ of [1, 2]) await expect(thread.run('csv', [])).rejects.toThrow('The export stopped');
});
