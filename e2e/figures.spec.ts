import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { levelsDrawn, pathsNamed } from '../src-main/exporters/testing/read-svg';
import { assetPath } from '../src-main/support/paths';
import { expect, test } from './testing/app';
import { openDialog, previewed } from './testing/export-dialog';
import { button, drawn, field, goTo } from './testing/window';

/** The six nulls of four elements a wavelength apart, where cos φ is ±1/4, ±1/2 and ±3/4. */
const NULLS_DEG = [3, 2, 1, -1, -2, -3].map((quarters) => (Math.acos(quarters / 4) * 180) / Math.PI);

const theoryPath = (svg: string): string | undefined => /<path data-name="Theory".*/.exec(svg)?.[0];

test('theory is one curve from every button, and each export has its documented names', async ({ app, page }) => {
  await expect(field(page, 'Name of Simulated (openEMS)')).toBeVisible();
  await goTo(page, 'Compare');
  const { anglesDeg, levelsDb } = await drawn(page, /^theory/);
  for (const nullDeg of NULLS_DEG)
    expect(Math.min(...levelsDb.filter((_, i) => Math.abs(anglesDeg[i] - nullDeg) < 0.01))).toBeLessThanOrEqual(-40);

  const dialog = await openDialog(page);
  await field(dialog, 'Preset').selectOption('journal');
  const ofWindow = await previewed(dialog);
  await field(dialog, 'Axes').selectOption('Rectangular');
  await field(dialog, 'To (°)').fill('180');
  const [points] = levelsDrawn(await previewed(dialog), 'Theory');
  for (const nullDeg of NULLS_DEG) expect(points).toContainEqual([expect.closeTo(nullDeg, 1), expect.closeTo(-40, 1)]);
  await button(dialog, 'Cancel').click();

  await expect(page.getByText(/Zervos et al/)).toBeVisible();
  await openDialog(page, 'Theory with simulation…');
  const ofPaper = await previewed(dialog);
  expect(ofPaper).toContain('width="88mm"');
  expect(theoryPath(ofPaper)).toBe(theoryPath(ofWindow));
  expect(pathsNamed(ofPaper, 'Simulated (openEMS)')).toEqual(pathsNamed(ofWindow, 'Simulated (openEMS)'));
  const figure = await app.savedFile(() => button(dialog, 'Save…').click());
  expect(basename(figure)).toBe('Reference array, theory and simulation.pdf');

  const csv = readFileSync(await app.savedFile(() => button(page, 'Curves as CSV…').click()), 'utf8');
  expect(csv.split(/\r?\n/)[0]).toBe('angle_deg,theory_db,simulated_db,far_field_db');
});

test('two models whose files have the same names are named after their folders', async ({ app, page }) => {
  for (const model of ['design', 'uneven']) {
    const folder = join(app.folder, model, 'xy-cut');
    cpSync(assetPath('reference-array'), folder, { recursive: true });
    await expect(field(page, 'Name of Theory')).toBeVisible();
    await app.dropFiles([folder]);
    await expect(page.getByText(/^A set of 4 ports/)).toHaveCount(model === 'design' ? 1 : 2);
  }
  // A browser is not told where a dropped folder lies.
  const parents = app.hostName === 'browser' ? ['upload 1', 'upload 2'] : ['design', 'uneven'];
  for (const name of parents.map((parent) => `${parent}/xy-cut`)) {
    await expect(field(page, `Name of Simulated (${name})`)).toBeVisible();
    await expect(page.getByText(`A set of 4 ports, from ${name}`)).toBeVisible();
  }
});
