import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../shared/math/range';
import { expect, test } from './testing/app';
import { expectReferenceCut } from './testing/commands';
import {
  button,
  curveOnceDrawn,
  errorSignalDb,
  expectComplete,
  field,
  goTo,
  levelAt,
  plotted,
  pointsPlotted,
  uniformLine,
} from './testing/window';

const reference = uniformLine(4, 1);
const leaning = (phiDeg: number): number => (2 + Math.sin(((phiDeg + 30) * Math.PI) / 180)) / 3;

/** An azimuth cut in CST's layout, whose peak is 7 dBi at φ = 60°. */
function writeCstCut(folder: string): string {
  const header =
    'Theta [deg.]  Phi   [deg.]  Abs(Dir.)[dBi   ]   Abs(Theta)[dBi   ]  Phase(Theta)[deg.]  Abs(Phi  )[dBi   ]  Phase(Phi  )[deg.]  Ax.Ratio[dB    ]';
  const rows = range(360).map((phiDeg) => {
    const levelDbi = 7 + 20 * Math.log10(leaning(phiDeg));
    return [90, phiDeg, levelDbi, levelDbi, 0, -200, 0, 40].map((value) => value.toFixed(4).padStart(14)).join('');
  });
  const path = join(folder, 'leaning (f=2.45).txt');
  writeFileSync(path, [header, '-'.repeat(150), ...rows].join('\r\n'));
  return path;
}

test('from first launch to a measured, exported and reopened run', { tag: '@journey' }, async ({ app, page }) => {
  await test.step('the first launch shows theory and the example simulation', async () => {
    expect(errorSignalDb(await curveOnceDrawn(page, /^theory/, 361), reference)).toBeLessThan(-90);
    // NumPy gives the full-wave model a highest side lobe of −9.4 dB.
    const { levelsDb } = await curveOnceDrawn(page, /^simulated/, 361);
    expect(Math.max(...levelsDb.slice(45, 72), ...levelsDb.slice(108, 135))).toBeCloseTo(-9.4, 0);
    await expect(field(page, 'Horn distance (m)')).toHaveValue('8');
  });

  await test.step('Next leads through the steps', async () => {
    for (const step of ['Simulation', 'Bench', 'Check']) await button(page, `Next: ${step}`).click();
    await button(page, 'Check the bench').click();
    await expect(page.getByText('The bench is ready')).toBeVisible();
    await button(page, 'Next: Align').click();
    await field(page, 'Method').selectOption('Over the air');
    await button(page, 'Next: Measure').click();
  });

  const measured = await test.step('the curve grows, pauses and ends on theory', async () => {
    await button(page, 'Sector').click();
    await button(page, 'Start').click();
    await expect.poll(() => pointsPlotted(page, /^measured/), { intervals: [50] }).toBeGreaterThan(0);
    await button(page, 'Pause').click();
    await expect(page.getByRole('contentinfo')).toContainText('Paused');
    expect(await pointsPlotted(page, /^measured/)).toBeLessThan(181);
    await button(page, 'Continue').click();
    await expectComplete(page);
    await expect(page.getByText('Virtual: read in the virtual chamber')).toBeVisible();
    await page.getByTitle('Show the notes in full').click();
    await expect(page.getByRole('region', { name: 'Plot' })).toContainText('must match theory');
    const curve = await curveOnceDrawn(page, /^measured/, 181);
    expect(errorSignalDb(curve, reference)).toBeLessThan(-40);
    return curve;
  });

  await test.step('a dropped CST file takes the example’s place', async () => {
    await app.dropFiles([writeCstCut(app.folder)]);
    await expect(page.getByText('7.00 dBi at θ = 90°, φ = 60°')).toBeVisible();
    await expect.poll(async () => errorSignalDb(await plotted(page, /^far-field/), leaning)).toBeLessThan(-70);
    expect(await pointsPlotted(page, /^simulated/)).toBe(0);
  });

  await test.step('the figure and its curves are exported', async () => {
    await button(page, 'Export figure…').click();
    const dialog = page.getByRole('dialog');
    await button(dialog, 'SVG').click();
    const svg = readFileSync(await app.savedFile(() => button(dialog, 'Save…').click()), 'utf8');
    for (const text of [/Theory/, /Measured/, /leaning/, /virtual/i]) expect(svg).toMatch(text);
    await goTo(page, 'Compare');
    expectReferenceCut(readFileSync(await app.savedFile(() => button(page, 'Curves as CSV…').click()), 'utf8'));
    await button(page, 'Dark theme').click();
  });

  await test.step('after a restart the run opens as it was', async () => {
    const next = await app.restart();
    await expect(button(next, 'Sector')).toHaveAttribute('aria-pressed', 'true');
    await expect(next.locator('html')).toHaveAttribute('data-theme', 'dark');
    await goTo(next, 'Library');
    await button(next, 'Open').click();
    expect(await curveOnceDrawn(next, /^measured/, 181)).toEqual(measured);
    await curveOnceDrawn(next, /^simulated/, 181);
    await expect(next.getByRole('contentinfo')).toContainText('RF is off');
  });
});

test('theory follows the fields, and a wrong one keeps the last good plot', async ({ app, page }) => {
  const expectTheory = (closedForm: (angleDeg: number) => number): Promise<void> =>
    expect.poll(async () => errorSignalDb(await plotted(page, /^theory/), closedForm)).toBeLessThan(-90);
  await field(page, 'Elements').first().fill('8');
  await field(page, 'Spacing (λ)').fill('0.5');
  await expectTheory(uniformLine(8, 0.5));
  expect(await pointsPlotted(page, /^simulated/), 'the example is of another array').toBe(0);

  await field(page, 'Spacing (λ)').fill('-1');
  await expect(page.getByRole('alert')).toHaveText('Must be above 0');
  await expectTheory(uniformLine(8, 0.5));
  await goTo(page, 'Measure');
  await button(page, 'Start').click();
  await expect(field(page, 'Spacing (λ)')).toHaveAttribute('aria-invalid', 'true');
  await field(page, 'Spacing (λ)').fill('0.5');

  await field(page, 'Taper').selectOption('Binomial');
  const binomial = (angleDeg: number): number =>
    Math.abs(Math.cos((Math.PI / 2) * Math.cos((angleDeg * Math.PI) / 180))) ** 7;
  await expectTheory(binomial);
  const saved = await app.savedFile(() => button(page, 'Save plan…').click());

  await field(page, 'Taper').selectOption('Uniform');
  await page.getByLabel('Steer the beam').check();
  await field(page, 'Angles').selectOption('θ and φ');
  await field(page, 'Towards φ (°)').fill('60');
  await expect.poll(async () => levelAt(await plotted(page, /^theory/), 60)).toBeCloseTo(0, 6);
  await field(page, 'From (°)').fill('90');
  await expect(page.getByText('Theory’s peak lies outside the swept sector')).toBeVisible();

  await app.chooseFiles([saved], () => button(page, 'Open plan…').click());
  await expectTheory(binomial);

  await field(page, 'Taper').selectOption('Uniform');
  await field(page, 'Elements').first().fill('4096');
  await field(page, 'Geometry').selectOption('Table');
  const table = page.getByRole('table', { name: 'Elements' });
  await table.evaluate(({ parentElement }) => parentElement?.scrollTo(0, 1e6));
  await expect(field(page, 'Amplitude of element 4096')).toHaveValue('1');
  expect(await table.getByRole('row').count()).toBeLessThan(100);
});
