import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import Papa from 'papaparse';
import { readPackageFile } from '../src-main/exporters/libraries';
import { levelsDrawn } from '../src-main/exporters/testing/read-svg';
import { referenceDb } from '../src-main/exporters/testing/sessions';
import { assetPath } from '../src-main/support/paths';
import { type App, expect } from './testing/app';
import { run } from './testing/commands';
import { expectSweepGoesOn, RF_OFF, test } from './testing/endless-sweep';
import { cliPath } from './testing/environment';
import { openDialog, previewed } from './testing/export-dialog';

const NAME = '=1+1 <b>λ/2</b> Ζέρβος';
const FILE_STEM = '=1+1 _b_λ_2__b_ Ζέρβος';

const button = (within: Page | Locator, name: string): Locator => within.getByRole('button', { name, exact: true });
const pngSize = (png?: Buffer): number[] | undefined => png && [png.readUInt32BE(16), png.readUInt32BE(20)];
const pdfText = async (path: string): Promise<string> =>
  (await run(['pdftotext', '-layout', path, '-'])).replace(/\s+/g, ' ');
const csvRows = (path: string): Record<string, string>[] =>
  Papa.parse<Record<string, string>>(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;

/** The pixels of some text in each font, as the browser draws it. A font that it rejects throws. */
function drawnIn(page: Page, text: string, fonts: readonly Buffer[]): Promise<string[]> {
  const draw = async ([words, ...encoded]: string[]): Promise<string[]> => {
    const pictures: string[] = [];
    for (const [i, base64] of encoded.entries()) {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      document.fonts.add(await new FontFace(`trial${i}`, bytes).load());
      const context = Object.assign(document.createElement('canvas'), { width: 4200, height: 400 }).getContext(
        '2d',
      ) as CanvasRenderingContext2D;
      // So large that no hinting applies, which varies with a font's other letters.
      Object.assign(context, { font: `300px trial${i}`, fontKerning: 'none' });
      context.fillText(words, 0, 300);
      pictures.push(context.canvas.toDataURL());
    }
    return pictures;
  };
  return page.evaluate(draw, [text, ...fonts.map((font) => font.toString('base64'))]);
}

/** Measures the flawed virtual array by the command line, and opens the session in the window. */
async function openMeasured(app: App): Promise<string> {
  const [plan, session] = ['plan.json', 'run.afsession'].map((name) => join(app.folder, name));
  const fields = {
    name: NAME,
    notes: '<script>alert(1)</script> at 23 °C',
    frequencyHz: 2.45e9,
    array: { kind: 'linear', count: 4, spacingWavelengths: 1 },
    alignment: { method: 'connectors' },
    simulation: [1, 2, 3, 4].map((port) => assetPath('reference-array', `farfield (f=2.45) [${port}].txt`)),
  };
  writeFileSync(plan, JSON.stringify(fields));
  await run([process.execPath, cliPath, 'measure', plan, '--out', session], { env: app.env });
  await app.dropFiles([session]);
  await expect(app.page.getByLabel('Name of Measured')).toBeVisible();
  await button(app.page, 'Compare').click();
  return session;
}

test('the saved figure is the preview, in any theme, as SVG, PNG and on the clipboard', async ({ app, page }) => {
  await button(page, 'Sector').click();
  await expect(page.getByLabel(/^Name of Simulated/)).toBeVisible();
  await expect(page.locator('.plot-area')).toHaveAttribute('aria-busy', 'false');
  const dialog = await openDialog(page);
  const asJournalSvg = async (): Promise<string> => {
    await dialog.getByLabel('Preset').selectOption('journal');
    await button(dialog, 'SVG').click();
    await dialog.getByLabel('Show the title').check();
    await dialog.getByLabel('Title', { exact: true }).fill(NAME);
    return previewed(dialog);
  };

  const svg = await asJournalSvg();
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('dialog').analyze();
  expect(violations.map(({ id }) => id)).toEqual([]);
  const saved = await app.savedFile(() => button(dialog, 'Save…').click());
  expect(basename(saved)).toBe(`${FILE_STEM}.svg`);
  expect(readFileSync(saved, 'utf8')).toBe(svg);
  expect(svg).toContain('width="88mm"');
  const clear = levelsDrawn(svg, 'Theory')[0].filter(([, levelDb]) => levelDb > -20);
  expect(clear.length).toBeGreaterThan(100);
  expect(Math.max(...clear.map(([deg, levelDb]) => Math.abs(levelDb - referenceDb(deg))))).toBeLessThan(0.1);

  const texts = await page.evaluate(
    (source) =>
      [...new DOMParser().parseFromString(source, 'image/svg+xml').querySelectorAll('text')].map((t) => t.textContent),
    svg,
  );
  expect(texts).toContain(NAME);
  const embedded = Buffer.from(/font-weight:700;src:url\(.*?base64,(.*?)\)/.exec(svg)?.[1] ?? '', 'base64');
  const whole = ['-Bold', ''].map((style) => readPackageFile(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${style}.ttf`));
  const [cutDown, bold, regular] = await drawnIn(page, NAME, [embedded, ...whole]);
  expect([cutDown === bold, cutDown === regular]).toEqual([true, false]);

  await expect(dialog).toBeHidden();
  await button(page, 'Dark theme').click();
  await openDialog(page);
  expect(await asJournalSvg()).toBe(svg);

  await button(dialog, 'PNG').click();
  await dialog.getByLabel('Height (mm)').fill('30');
  await expect(dialog.getByRole('alert')).toContainText('Make the height at least');
  await expect(button(dialog, 'Save…')).toBeDisabled();
  await dialog.getByLabel('Height (mm)').fill('76.2');
  await dialog.getByLabel('Width (mm)').fill('101.6');
  await dialog.getByLabel('Resolution (dpi)').fill('150');
  await expect(dialog).toContainText('600 × 450 pixels');
  expect(pngSize(readFileSync(await app.savedFile(() => button(dialog, 'Save…').click())))).toEqual([600, 450]);

  await expect(dialog).toBeHidden();
  await openDialog(page);
  await dialog.getByLabel('Preset').selectOption('slide');
  await button(dialog, 'Copy image').click();
  await expect.poll(async () => pngSize(await app.clipboardImage())).toEqual([1920, 1080]);
});

test('a session’s CSV, figures and report hold what was read', async ({ app, page }) => {
  const havePoppler = !spawnSync('pdftotext', ['-v']).error;
  test.skip(!havePoppler && !process.env.AFLAB_REQUIRE_PEERS, 'pdftotext is absent');
  const records = readFileSync(await openMeasured(app), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const readDbm: number[] = records.filter(({ role }) => role === 'point').map(({ powerDbm }) => powerDbm);
  const lobeDb = readDbm[51] - Math.max(...readDbm);
  const savedBy = (name: string): Promise<string> => app.savedFile(() => button(page, name).click());

  async function savedThrough(opener: string): Promise<string> {
    await button(page, opener).click();
    return app.savedFile(() => button(page.getByRole('dialog'), 'Save…').click());
  }

  await page.getByLabel(/^Show Far field/).uncheck();
  await page.getByLabel(/^Name of Simulated/).fill('=HYPERLINK("x")');
  const lobe = csvRows(await savedBy('Curves as CSV…')).find((row) => row.angle_deg === '51') ?? {};
  expect(Object.keys(lobe).filter((name) => name.endsWith('_db'))).toEqual([
    'theory_db',
    `'=HYPERLINK("x")_db`,
    'measured_db',
  ]);
  expect(Number(lobe.theory_db)).toBeCloseTo(referenceDb(51), 2);
  // 0 dB is the fitted peak, which the highest reading passes by a few times the noise.
  expect(Math.abs(Number(lobe.measured_db) - lobeDb)).toBeLessThan(0.15);
  expect(Number(lobe.measured_dbm)).toBeCloseTo(readDbm[51], 3);
  expect(lobe.bench).toBe('virtual');

  await page.getByLabel('Marker angle (°)').fill('51');
  await button(page, 'Add marker').click();
  const dialog = await openDialog(page);
  const figure = await pdfText(await app.savedFile(() => button(dialog, 'Save…').click()));
  for (const part of [NAME, '=HYPERLINK("x")', `Measured (virtual) −${(-Number(lobe.measured_db)).toFixed(2)}`])
    expect(figure).toContain(part);
  expect(figure).not.toContain('Far field');

  const first = await pdfText(await savedThrough('Theory with simulation…'));
  expect(first).toMatch(/270°.*Theory Simulated/);
  expect(first).not.toContain('Measured');
  const second = await pdfText(await savedThrough('Measurement with simulation…'));
  expect(second).toMatch(/180°.*Measured \(virtual\) Simulated/);
  expect(second).not.toMatch(/270°|Theory/);

  const errorsDeg: number[] = records
    .findLast(({ type }) => type === 'responses')
    .elements.map(({ phaseDeg }: { phaseDeg: number }) => phaseDeg);
  const leftDeg = csvRows(await savedBy('Corrections as CSV…')).map(
    (row, n) => errorsDeg[n] + Number(row.correction_phase_deg),
  );
  expect(leftDeg).toEqual(Array(4).fill(expect.closeTo(leftDeg[0], 2)));

  const reportPath = await savedThrough('Report…');
  expect(basename(reportPath)).toBe(`${FILE_STEM} report.pdf`);
  const report = await pdfText(reportPath);
  const parts = [
    NAME,
    '<script>alert(1)</script> at 23 °C',
    'Virtual · Page 1 of',
    'at the connectors',
    'Generator 4',
    'Receiver',
  ];
  for (const part of parts) expect(report).toContain(part);
  expect(
    Number(/highest side lobe is at −([\d.]+) dB \(95 %: [^)]+\), against −11\.3 dB/.exec(report)?.[1]),
  ).toBeCloseTo(-lobeDb, 0);
});

test('a sweep goes on behind the dialog, which has its own RF off', async ({ app, page, sweeping }) => {
  await expect(page.getByLabel('Name of Measured')).toBeVisible();
  const dialog = await openDialog(page);
  const svg = await previewed(dialog);
  expect(svg).toContain('Measured (virtual, over the air)');
  await expectSweepGoesOn(app);
  expect(await previewed(dialog)).toBe(svg);
  await button(dialog, 'RF off').click();
  await expect.poll(() => sweeping.truth.rfOn()).toEqual(RF_OFF);
});
