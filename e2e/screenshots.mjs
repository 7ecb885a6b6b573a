// Goes through a first measurement in the built app and photographs each step for the manual.
// Usage: node e2e/screenshots.mjs [FOLDER] [dark]
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import kit from './testing/load-script-kit.mjs';

const { button, curveOnceDrawn, expect, expectComplete, field, followPrompts, goTo, pointsPlotted, startRun, withApp } =
  kit;
const root = fileURLToPath(new URL('..', import.meta.url));
const folder = resolve(root, process.argv[2] ?? 'docs/images');
mkdirSync(folder, { recursive: true });

await withApp(async (app) => {
  const page = await app.start();
  /** @param {string} name */
  async function photograph(name) {
    await page.mouse.move(60, 600);
    await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
    await page.waitForTimeout(name === 'measure' ? 0 : 500);
    await page.screenshot({ path: join(folder, `${name}.png`) });
  }

  await curveOnceDrawn(page, /^simulated/, 361);
  if (process.argv[3] === 'dark') await button(page, 'Dark theme').click();
  await photograph('array');

  await goTo(page, 'Simulation');
  await photograph('simulation');

  await page.getByRole('checkbox', { name: /^Show Far field/ }).uncheck();
  await goTo(page, 'Bench');
  await button(page, 'Identify').click();
  await page.getByText('All 5 instruments answer.').waitFor();
  await photograph('bench');

  await goTo(page, 'Check');
  await button(page, 'Check the bench').click();
  await page.getByText('The bench is ready').waitFor();
  await photograph('check');

  await goTo(page, 'Align');
  await button(page, 'Align now').click();
  await button(page, 'Done').waitFor();
  await photograph('align');
  await followPrompts(page);
  await page.getByText('Runs use it').waitFor();

  await button(page, 'Sector').click();
  await startRun(page);
  await expect.poll(() => pointsPlotted(page, /^measured/), { timeout: 60_000, intervals: [50] }).toBeGreaterThan(125);
  await photograph('measure');
  await expectComplete(page);

  await goTo(page, 'Compare');
  await field(page, 'Marker angle (°)').fill('51');
  await button(page, 'Add marker').click();
  await field(page, 'Side-lobe limit (dB)').fill('-10');
  await page.getByRole('status', { name: 'Verdict' }).waitFor();
  await page.getByText('Limits', { exact: true }).click();
  await button(page, 'Correct and measure again').waitFor();
  await photograph('compare');

  await button(page, 'Correct and measure again').click();
  await expectComplete(page);
  await goTo(page, 'Library');
  await expect(page.locator('.thumbnail path[stroke]').nth(1)).toBeAttached();
  await photograph('library');
});
