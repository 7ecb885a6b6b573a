import type { SpawnOptions } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from '@playwright/test';
import { packageRoot } from '../src-main/support/paths';
import { expect, test } from './testing/app';
import { serve } from './testing/browser-host';
import { expectReferenceCut, run } from './testing/commands';
import { writePlan } from './testing/endless-sweep';
import { isolatedEnvironment } from './testing/environment';
import { exited } from './testing/host';

// These install the last commit, not the working files.
const GIT_URL = `git+${pathToFileURL(packageRoot)}`;

test.skip(process.platform === 'win32', 'These use POSIX signals and paths.');
test.setTimeout(900_000);

/** A PC with no Electron binary, and no way to get one. */
function offline(folder: string): { cwd: string; env: Record<string, string> } {
  const { ELECTRON_OVERRIDE_DIST_PATH: _, ...env } = isolatedEnvironment(folder);
  return { cwd: folder, env: { ...env, ELECTRON_SKIP_BINARY_DOWNLOAD: '1', npm_config_prefer_offline: 'true' } };
}

async function expectOpensApp(command: string[], options: SpawnOptions, browser: Browser): Promise<void> {
  const served = await serve(command, { ...options, detached: true });
  try {
    await expect.poll(served.errors).toContain('No Electron binary is installed');
    const page = await browser.newPage();
    await page.goto(served.url);
    await expect(page.getByRole('checkbox', { name: /Simulated/ })).toBeChecked();
    await expect(page.locator('.scatterlayer .trace').first()).toBeVisible();
    await page.keyboard.press('F1');
    await expect(page.getByRole('heading', { name: '1. Array' })).toBeVisible();
    await page.close();
  } finally {
    // To the whole group, as Ctrl+C is.
    process.kill(-Number(served.process.pid), 'SIGINT');
    await exited(served.process);
  }
}

async function expectWorks(aflab: string, folder: string, browser: Browser): Promise<void> {
  const options = offline(folder);
  const plan = writePlan(folder, 'Installed', { alignment: { method: 'over-the-air' } });
  await run([aflab, 'measure', plan, '--out', 'run.afsession'], options);
  await run([aflab, 'export', 'run.afsession', '--to', 'run.csv'], options);
  expectReferenceCut(readFileSync(join(folder, 'run.csv'), 'utf8'));
  await run([aflab, 'report', 'run.afsession', '--to', 'run.pdf'], options);
  expect(readFileSync(join(folder, 'run.pdf'), 'latin1')).toMatch(/^%PDF.*DejaVu/s);
  await run([aflab, 'export', 'run.afsession', '--to', 'run.svg'], options);
  expect(readFileSync(join(folder, 'run.svg'), 'utf8')).toContain('data:font/woff');
  expect(readFileSync(join(dirname(realpathSync(aflab)), 'THIRD-PARTY-NOTICES.txt'), 'utf8')).toContain('plotly.js');
  await expectOpensApp([aflab], options, browser);
}

async function installGlobally(what: string, folder: string): Promise<string> {
  await run(['npm', 'install', '--global', '--prefix', join(folder, 'global'), what], offline(folder));
  return join(folder, 'global', 'bin', 'aflab');
}

test('in a fresh clone npm start opens the app, and npm pack gives a package that works', async ({
  folder,
  chromium,
}) => {
  const clone = join(folder, 'clone');
  await run(['git', 'clone', '--quiet', packageRoot, clone]);
  const inClone = { ...offline(folder), cwd: clone };
  await expectOpensApp(['npm', 'start'], inClone, await chromium());
  expect(await run(['git', 'status', '--porcelain'], inClone)).toBe('');

  const [{ filename }] = JSON.parse(await run(['npm', 'pack', '--json'], inClone));
  await expectWorks(await installGlobally(join(clone, filename), folder), folder, await chromium());
});

test('a global install from a git URL works', async ({ folder, chromium }) => {
  await expectWorks(await installGlobally(GIT_URL, folder), folder, await chromium());
});

test('an install from a git URL into another project works', async ({ folder, chromium }) => {
  const project = join(folder, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await run(['npm', 'install', GIT_URL], { ...offline(folder), cwd: project });
  await expectWorks(join(project, 'node_modules', '.bin', 'aflab'), folder, await chromium());
});
