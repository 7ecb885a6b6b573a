import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../shared/math/range';
import { assetPath } from '../src-main/support/paths';
import { haveSamples, outsidePath } from '../src-main/testing/samples';
import { expect, test } from './testing/app';
import {
  button,
  curveOnceDrawn,
  errorSignalDb,
  field,
  goTo,
  levelAt,
  numberIn,
  plotted,
  uniformLine,
} from './testing/window';

/** One column of a file's numeric rows, as fields relative to their peak. */
function fieldsIn(path: string, column: number): number[] {
  const rows = readFileSync(path, 'latin1')
    .split('\n')
    .filter((line) => /^\s*-?\d/.test(line));
  const levelsDb = rows.map((line) => Number(line.trim().split(/[\s,]+/)[column]));
  return levelsDb.map((levelDb) => 10 ** ((levelDb - Math.max(...levelsDb)) / 20));
}

test('a real CST cut is compared with its chamber twin', async ({ app, page }) => {
  test.skip(!haveSamples, 'The sample files are absent.');
  const cstPath = outsidePath('samples', 'cst-farfield', 'cut_grlz_3GHz_phi_sweep.txt');
  const chamberPath = outsidePath('samples', 'measured', 'chamber_3GHz_forward_scan.txt');
  const [cstFields, chamberFields] = [fieldsIn(cstPath, 2), fieldsIn(chamberPath, 0)];
  const cstAt = (angleDeg: number): number => cstFields[angleDeg % 360];
  // The scan starts at −179°.
  const chamberAt = (angleDeg: number): number => chamberFields[(angleDeg + 179) % 360];

  await curveOnceDrawn(page, /^theory/, 361);
  await app.dropFiles([cstPath, chamberPath]);
  await page.getByTitle('Show the notes in full').click();
  await expect(page.getByText(/is for 3 GHz, but the plan’s frequency is 2.45 GHz/)).toHaveCount(2);
  await expect.poll(async () => errorSignalDb(await plotted(page, /^far-field/), cstAt)).toBeLessThan(-80);
  const chamber = await curveOnceDrawn(page, /^imported/, 361);
  expect(errorSignalDb(chamber, chamberAt)).toBeLessThan(-80);

  await goTo(page, 'Compare');
  await expect(field(page, 'Curve A').locator(':checked')).toContainText('chamber_3GHz_forward_scan');
  await expect(field(page, 'Curve B').locator(':checked')).toContainText('cut_grlz_3GHz_phi_sweep');
  await expect.poll(() => numberIn(field(page, 'Agreement'))).toBeCloseTo(errorSignalDb(chamber, cstAt), 0.9);

  await field(page, 'Marker angle (°)').fill('22');
  await button(page, 'Add marker').click();
  const row = page.getByRole('table', { name: 'Curves' }).getByRole('row', { name: /chamber_3GHz/ });
  expect(await numberIn(row.getByRole('cell').last())).toBeCloseTo(-49.475 + 49.023, 1.9);
});

test('theory’s lobes, an imported table’s difference from it, ports and the 3-D view', async ({ app, page }) => {
  await goTo(page, 'Compare');
  await field(page, 'Of the curve').selectOption('Theory');
  const lobes = page.getByRole('table', { name: 'Lobes and nulls' });
  // Half power at ψ = 0.7154 rad, and the first null where cos φ = 1/4.
  for (const name of ['Main lobe 90.0° 0.0 dB 13.1°', 'Grating lobe 180.0° 0.0 dB 55.2°', 'Null 75.5°']) {
    await expect(lobes.getByRole('row', { name })).toBeVisible();
  }

  await test.step('a table that is 2 dB low from 40° to 58°', async () => {
    const levelDb = (angleDeg: number): number =>
      Math.max(-80, 20 * Math.log10(uniformLine(4, 1)(angleDeg))) - (angleDeg >= 40 && angleDeg <= 58 ? 2 : 0);
    const path = join(app.folder, 'range.csv');
    writeFileSync(
      path,
      ['Angle (deg),Level (dB)', ...range(181).map((angleDeg) => `${angleDeg},${levelDb(angleDeg)}`)].join('\n'),
    );
    await app.dropFiles([path]);
    await curveOnceDrawn(page, /^imported/, 182);
    await goTo(page, 'Compare');
    await expect(
      page.getByRole('table', { name: 'Lobe by lobe' }).getByRole('row', { name: /Side 50\.\d −13\.3 −11\.3 −2\.0/ }),
    ).toBeVisible();
    await button(page, 'Plot A − B').click();
    const difference = await curveOnceDrawn(page, /^error-signal/, 181).then(() => plotted(page, /^difference/));
    expect(levelAt(difference, 51)).toBeCloseTo(-2, 3);
    expect(levelAt(difference, 129)).toBeCloseTo(0, 3);
    expect(difference.anglesDeg, 'the null at cos φ = 1/2 is left out').not.toContain(60);
  });

  await test.step('a correction redraws it, and a damaged file is named', async () => {
    await button(page, 'Rectangular').click();
    const broken = join(app.folder, 'broken.txt');
    writeFileSync(broken, 'Nothing here is a pattern.');
    await app.dropFiles([broken, assetPath('reference-array', 'array.s4p')]);
    await expect(page.getByRole('alert')).toContainText('broken.txt');
    await expect(page.getByRole('table', { name: 'Ports at 2.45 GHz' }).getByRole('row')).toHaveCount(5);
    const card = page.getByRole('region', { name: 'range.csv' });
    await card.getByText('Correct how it is read').click();
    await field(card, 'Rotate by (°)').fill('10');
    await expect.poll(async () => levelAt(await plotted(page, /^imported/), 100)).toBeCloseTo(0, 3);
  });

  await test.step('a table with no heading gets a question, and a click sets a marker', async () => {
    const path = join(app.folder, 'bare.txt');
    writeFileSync(
      path,
      range(31)
        .map((i) => `${i / 10} 7 ${-i}`)
        .join('\n'),
    );
    await button(page, 'Remove all').click();
    await app.dropFiles([path]);
    const question = page.getByRole('region', { name: 'Question about bare.txt' });
    await field(question, 'Angle unit').selectOption('Radians');
    await field(question, 'Level column').selectOption('3');
    await button(question, 'Import').click();
    // One radian is 57.3°.
    await expect.poll(async () => levelAt(await plotted(page, /^imported/), 57)).toBeCloseTo(-9.95, 1);

    await button(page, 'Full circle').click();
    await curveOnceDrawn(page, /^theory/, 361);
    const box = await page.locator('.chart .js-line').last().boundingBox();
    await page.mouse.move((box?.x ?? 0) + (box?.width ?? 0) / 2, (box?.y ?? 0) + 2, { steps: 3 });
    await expect(field(page, 'Cursor')).toHaveText(/^90\.0°.*Theory0\.00 dB/);
    await page.mouse.down();
    await page.mouse.up();
    await expect(button(page, 'Remove the marker at 90°')).toBeVisible();
  });

  await test.step('the 3-D view is drawn, and turns by keyboard', async () => {
    await button(page, '3-D').click();
    const canvas = page.getByRole('img', { name: 'Theory in 3-D' });
    const paintedPart = (): Promise<number> =>
      canvas.evaluate((element: HTMLCanvasElement) => {
        const pixels = element.getContext('2d')?.getImageData(0, 0, element.width, element.height).data ?? [];
        return pixels.filter((value, i) => i % 4 === 3 && value > 0).length / (element.width * element.height);
      });
    await expect.poll(paintedPart).toBeGreaterThan(0.1);
    const before = await paintedPart();
    await canvas.press('ArrowRight');
    await expect.poll(paintedPart).not.toBe(before);
  });
});
