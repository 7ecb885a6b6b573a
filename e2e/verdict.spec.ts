import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import type { Locator } from '@playwright/test';
import { levelsDrawn } from '../src-main/exporters/testing/read-svg';
import { expect, test } from './testing/app';
import { run } from './testing/commands';
import { cliPath } from './testing/environment';
import { openDialog, previewed } from './testing/export-dialog';
import { measureBeside, measureIntoLibrary } from './testing/sessions';
import { button, field, goTo } from './testing/window';

const line = { kind: 'linear', count: 8, spacingWavelengths: 0.5 } as const;

/** The pairs of a drawing's texts that overlap on screen. */
const overprinted = (drawing: Locator): Promise<string[]> =>
  drawing.evaluate((svg) => {
    const texts = [...svg.querySelectorAll('text')].map((text) => ({ text, box: text.getBoundingClientRect() }));
    return texts.flatMap(({ text, box }, i) =>
      texts
        .slice(0, i)
        .filter((other) => Math.min(box.right, other.box.right) > Math.max(box.left, other.box.left))
        .filter((other) => Math.abs(box.top - other.box.top) < box.height / 2)
        .map((other) => `${text.textContent} on ${other.text.textContent}`),
    );
  });

test('limits set after a run give one verdict in the window, the library, the summary and the report', async ({
  app,
  page,
}) => {
  const path = await measureIntoLibrary(app, 'eight', {
    name: 'Eight',
    array: line,
    angles: 'broadside',
    steering: { azimuthDeg: 30 },
    sweep: { mode: 'fast' },
  });
  await app.dropFiles([path]);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Compare');
  const verdict = page.getByRole('status', { name: 'Verdict' });

  await test.step('a uniform line of eight has side lobes of −12.8 dB', async () => {
    await field(page, 'Side-lobe limit (dB)').fill('-12');
    await expect(verdict).toContainText('Pass');
    await page.getByText('Pointing, elements and mask').click();
    await field(page, 'Phase error (±°)').fill('5');
    await expect(verdict).toContainText('Undecided');
    await expect(page.getByRole('list', { name: 'Limits' })).toContainText('over the air hides');
    await button(page, 'Add a mask segment').click();
    await field(page, 'End of mask segment 1').fill('10');
    await expect(verdict).toContainText('Fail 1 of 3 limits is not met');
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('.side').analyze();
    expect(violations.map(({ id }) => id)).toEqual([]);
  });

  await test.step('the figure has the mask, and axes of its own', async () => {
    const dialog = await openDialog(page);
    await field(dialog, 'Axes').selectOption('Rectangular');
    await field(dialog, 'From (°)').fill('-80');
    await field(dialog, 'To (°)').fill('100');
    // The ruler counts from the frame's left edge.
    const [mask] = levelsDrawn(await previewed(dialog), 'limit');
    expect(mask.at(-1)).toEqual([expect.closeTo(90, 1), expect.closeTo(-20, 1)]);
    await button(dialog, 'Cancel').click();
  });

  await test.step('the report takes a serial number, a customer and a logo', async () => {
    const logo = join(app.folder, 'logo.png');
    await page.screenshot({ path: logo });
    await button(page, 'Report…').click();
    const dialog = page.getByRole('dialog');
    await field(dialog, 'Serial number').fill('SN 42');
    await field(dialog, 'Customer').fill('Radar works');
    await app.chooseFiles([logo], () => button(dialog, 'Choose a logo…').click());
    await expect(dialog).toContainText('logo.png');
    const saved = await app.savedFile(() => button(dialog, 'Save…').click());
    expect(basename(saved)).toBe('Eight SN 42 report.pdf');
    expect(readFileSync(saved, 'latin1')).toContain('/Subtype /Image');
  });

  await goTo(page, 'Library');
  await field(page, 'Search').fill('radar fail');
  await expect(page.getByRole('region', { name: 'Sessions' }).getByRole('listitem')).toHaveText([/Eight.*Fail/]);
  const summary = JSON.parse(await run([process.execPath, cliPath, 'summary', path], { env: app.env }));
  expect(summary).toMatchObject({ verdict: 'fail', serialNumber: 'SN 42', limits: { mask: [{ max: -20 }] } });
});

test('the diagnosis’s picture marks the elements that its words name, legibly', async ({ app, page }) => {
  const grid = { kind: 'grid', columns: 4, rows: 4, spacingWavelengths: 0.5 } as const;
  const fast = { sweep: { mode: 'fast' }, alignment: { method: 'connectors' } } as const;
  const diagnosis = page.getByRole('region', { name: 'Diagnosis' });

  await app.dropFiles([await measureBeside(app, 'grid', { ...fast, array: grid })]);
  const picture = diagnosis.getByRole('img', { name: 'Layout of 16 elements' });
  await expect(picture).toContainText('Largest errors');
  const sentences = await diagnosis.getByText(/^Element \d+ (leads|lags|is \d)/).allInnerTexts();
  const red = await picture.evaluate((svg) => {
    const discs = [...svg.querySelectorAll<SVGPathElement>('path[fill="#dd3b3b"]')];
    const isRed = ({ x, y, width, height }: DOMRect): boolean =>
      discs.some((disc) =>
        disc.isPointInFill(
          Object.assign((svg as SVGSVGElement).createSVGPoint(), { x: x + width / 2, y: y + height / 2 }),
        ),
      );
    return [...svg.querySelectorAll('text')].filter((text) => isRed(text.getBBox())).map((text) => text.textContent);
  });
  expect(sentences).toHaveLength(3);
  expect(red.sort()).toEqual(sentences.map((sentence) => sentence.split(' ')[1]).sort());
  expect(sentences.filter((sentence) => sentence.includes('accounts for')).length).toBeLessThan(2);

  await app.dropFiles([await measureBeside(app, 'line', { ...fast, array: line })]);
  await button(page, 'Open it').click();
  const eight = diagnosis.getByRole('img', { name: 'Layout of 8 elements' });
  await expect(eight.getByText(/ dB$/)).toHaveCount(8);
  expect(await overprinted(eight)).toEqual([]);
});
