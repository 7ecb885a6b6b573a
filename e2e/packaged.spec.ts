import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Replies, Request, RequestName } from '../shared/contract/contract';
import type { ElectronHost } from '../shared/contract/hosts';
import type { GeneratorBench } from '../shared/plan/bench-schema';
import { referencePlan } from '../shared/plan/plan';
import { findElectron } from '../src-main/hosts/cli/find-electron';
import { assetPath, packageRoot } from '../src-main/support/paths';
import { startChamber } from '../src-main/virtual-chamber/chamber';
import { type App, test as base, expect } from './testing/app';
import { expectReferenceCut, run } from './testing/commands';
import { cliPath, hostUnderTest } from './testing/environment';

const test = base.extend<object, { unpacked: string }>({
  unpacked: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      // Outside the checkout, so that nothing can be found in its node_modules.
      const output = mkdtempSync(join(tmpdir(), 'aflab-packaged-'));
      const dist = dirname(findElectron() ?? '');
      const version = readFileSync(join(dist, 'version'), 'utf8').trim();
      const settings = [`-c.electronDist=${dist}`, `-c.electronVersion=${version}`, `-c.directories.output=${output}`];
      await run(['npx', 'electron-builder', '--linux', 'dir', ...settings], { cwd: packageRoot });
      await use(join(output, 'linux-unpacked', 'array-factor-lab'));
      rmSync(output, { recursive: true });
    },
    { scope: 'worker', timeout: 600_000 },
  ],
  packagedApp: ({ unpacked }, use) => use(unpacked),
});

test.skip(hostUnderTest !== 'electron' || process.platform !== 'linux', 'These need Electron on Linux.');
test.describe.configure({ mode: 'default' });

/** Through the preload, as the window itself asks. */
async function ask<C extends RequestName>({ page }: App, channel: C, request: Request<C>): Promise<Replies[C]> {
  const outcome = await page.evaluate(
    ([name, json]) => (Reflect.get(window, 'labHost') as ElectronHost<File>).request(name, JSON.parse(json)),
    [channel, JSON.stringify(request)],
  );
  if (!outcome.ok) throw new Error(outcome.problem);
  return outcome.value as Replies[C];
}

/** Resolves to the session's path. */
async function expectReferenceMeasurement(app: App, bench: GeneratorBench | 'virtual'): Promise<string> {
  const plan = referencePlan({ alignment: { method: 'over-the-air' }, sweep: { settleMs: 0 } });
  const path = join(app.folder, 'run.afsession');
  await ask(app, 'run:start', { plan, bench, imports: [], path });
  const ending = async () => (await ask(app, 'session:open', { path, withImports: false })).session;
  await expect.poll(async () => (await ending()).status, { timeout: 120_000 }).not.toBe('unfinished');
  const { status, problem } = await ending();
  expect({ status, problem }).toEqual({ status: 'complete' });
  const csv = join(app.folder, 'cut.csv');
  await run([process.execPath, cliPath, 'export', path, '--to', csv]);
  expectReferenceCut(readFileSync(csv, 'utf8'));
  return path;
}

test('the packed app imports, measures, and exports with its fonts and its rasteriser', async ({ app, page }) => {
  expect(await app.desktop.main.evaluate(({ app }) => app.isPackaged)).toBe(true);
  await expect(page.getByRole('button', { name: 'RF off' })).toBeVisible();
  const paths = [assetPath('reference-array', 'farfield (f=2.45) [1].txt')];
  expect(await ask(app, 'import:paths', { paths })).toMatchObject([{ status: 'imported' }]);

  const path = await expectReferenceMeasurement(app, 'virtual');
  const report = await app.savedFile(() => ask(app, 'export:report', { path }));
  expect(await run(['pdftotext', report, '-'])).toContain('φ');

  const cut = referencePlan().sweep;
  const figure = { title: 'φ', curves: [], view: 'circle' as const, cut, rangeDb: 40, markersDeg: [] };
  const options = { format: 'png', widthMm: 127, dpi: 100 } as const;
  const png = readFileSync(await app.savedFile(() => ask(app, 'export:figure', { figure, options })));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 500]);
  expect((await ask(app, 'export:preview', { figure, options })).svg).toContain('data:font/woff');

  await page.keyboard.press('F1');
  for (const name of ['Contents', 'Third-party notices']) await page.getByRole('button', { name }).click();
  await expect(page.getByRole('article')).toContainText('plotly.js');
});

test('the packed app measures over serial ports', async ({ app }) => {
  const chamber = await startChamber({ plan: referencePlan(), link: 'serial' });
  try {
    expect(chamber.bench.receiver.resource).toMatch(/^ASRL/);
    await expectReferenceMeasurement(app, chamber.bench);
  } finally {
    await chamber.close();
  }
});

test('the packed app measures through a VISA library', async ({ app }) => {
  const chamber = await startChamber({ plan: referencePlan() });
  try {
    await expectReferenceMeasurement(app, await visaBench(chamber.bench, app.folder));
  } finally {
    await chamber.close();
  }
});

/** The same instruments behind a small C library, as a GPIB card would show them. */
async function visaBench({ generators, receiver }: GeneratorBench, folder: string): Promise<GeneratorBench> {
  const source = join(packageRoot, 'src-main', 'acceptance', 'testing', 'visa-library.c');
  const visaLibrary = join(folder, 'libvisa.so');
  const sockets = [...generators, receiver].map(({ resource }) => resource.split('::')[2]);
  await run(['gcc', '-shared', '-fPIC', `-DPORTS=${sockets}`, '-o', visaLibrary, source]);
  const onBus = (address: number) => ({ resource: `GPIB0::${address}::INSTR` });
  return {
    generators: generators.map(({ levelDbm }, n) => ({ ...onBus(n + 1), levelDbm })),
    receiver: onBus(sockets.length),
    visaLibrary,
  };
}
