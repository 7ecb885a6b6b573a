import { readFileSync } from 'node:fs';
import { referencePlan } from '../shared/plan/plan';
import { startChamber } from '../src-main/virtual-chamber/chamber';
import { expect, test } from './testing/app';
import { expectOpened, writePlan } from './testing/endless-sweep';
import {
  button,
  curveOnceDrawn,
  errorSignalDb,
  expectComplete,
  field,
  followPrompts,
  goTo,
  levelAt,
  numberIn,
  plotted,
  pointsPlotted,
  startRun,
  uniformLine,
} from './testing/window';

const reference = uniformLine(4, 1);
const THEORY_SIDE_LOBE_DB = -11.3;

test('the prototype’s 5 dB deviation is diagnosed and corrected, across a reload', async ({ app, page }) => {
  await goTo(page, 'Align');
  await button(page, 'Align now').click();
  await followPrompts(page);
  await expect(page.getByText('Runs use it, and ask for no cables.')).toBeVisible();

  await startRun(page);
  await expect.poll(() => pointsPlotted(page, /^measured/), { intervals: [50] }).toBeGreaterThan(5);
  await page.reload();
  await expectComplete(page);
  const before = await curveOnceDrawn(page, /^measured/, 181);
  expect(Math.abs(levelAt(before, 51) - THEORY_SIDE_LOBE_DB - 5)).toBeLessThan(0.7);

  await goTo(page, 'Compare');
  await expect(page.getByText(/^Element 3 lags by \d+°.* which accounts for .* side lobe\.$/)).toBeVisible();
  await expect.poll(() => numberIn(field(page, 'Agreement'))).toBeCloseTo(errorSignalDb(before, reference), 0.9);
  // The chamber's third element lags by 18.6° in the full-wave model, and by 30° more in its feed.
  const third = page.getByRole('table', { name: 'Element errors' }).getByRole('row').nth(3).getByRole('cell');
  expect(Math.abs((await numberIn(third.nth(2))) + 48.6)).toBeLessThan(2.5);
  await expect(third.last()).toContainText('−18.6°');
  const corrections = readFileSync(await app.savedFile(() => button(page, 'Corrections as CSV…').click()), 'utf8');
  expect(corrections.trim().split('\n')).toHaveLength(5);

  await button(page, 'Correct and measure again').click();
  await expectComplete(page);
  await expect.poll(async () => errorSignalDb(await plotted(page, /^measured/), reference)).toBeLessThan(-38);
  expect(await curveOnceDrawn(page, /afsession:measured$/, 181)).toEqual(before);
  await expect(field(page, 'Show Measured (Before correction)')).toBeChecked();
});

test('a fast run is called reconstructed, gives other cuts, and never stands on another plan’s theory', async ({
  page,
}) => {
  await goTo(page, 'Measure');
  await field(page, 'Mode').selectOption('fast');
  await button(page, 'Start').click();
  await goTo(page, 'Array');
  await followPrompts(page);
  await goTo(page, 'Measure');
  await expectComplete(page);
  await expect(page.getByText('The spot readings confirm the reconstruction')).toBeVisible();
  await page.getByTitle('Show the notes in full').click();
  await expect(page.getByText(/^Reconstructed: computed from the element responses/)).toBeVisible();
  const sideLobeDb = levelAt(await curveOnceDrawn(page, /^reconstructed/, 181), 51);
  expect(await pointsPlotted(page, /^spots/)).toBeGreaterThan(2);
  expect(await pointsPlotted(page, /^measured/)).toBe(0);

  // A line's pattern is the same on both sides of it.
  await goTo(page, 'Array');
  await field(page, 'To (°)').fill('360');
  expect(levelAt(await curveOnceDrawn(page, /^reconstructed/, 361), 309)).toBeCloseTo(sideLobeDb, 2);

  await field(page, 'Spacing (λ)').fill('0.5');
  await expect(field(page, 'Show Reconstructed (Reference array, Line of 4, 1 λ apart)')).toBeChecked();
  await expect(page.getByText('the theory drawn here is not its own')).toBeVisible();
  await curveOnceDrawn(page, /^reconstructed/, 0);
});

test('spot readings that refute a reconstruction lead to the stepped sweep', async ({ app, page }) => {
  const chamber = await startChamber({ plan: referencePlan(), flaws: { compressionDbm: -38 } });
  try {
    await curveOnceDrawn(page, /^theory/, 361);
    await app.dropFiles([
      writePlan(app.folder, 'Compressing', { bench: chamber.bench, sweep: { mode: 'fast', stepDeg: 5, settleMs: 0 } }),
    ]);
    await expectOpened(app, 'Compressing');
    await button(page, 'Use that bench').click();
    await startRun(page);
    await expect(page.getByText('The reconstruction is not drawn')).toBeVisible();
    await expect.poll(() => pointsPlotted(page, /^spots/)).toBeGreaterThan(2);
    expect(await pointsPlotted(page, /^reconstructed/)).toBe(0);
    await button(page, 'Measure stepped').click();
    await curveOnceDrawn(page, /^measured/, 37);
    await expectComplete(page);
  } finally {
    await chamber.close();
  }
});

test('a run cut off by a crash is offered at the next launch, and finished', async ({ app, page }) => {
  await field(page, 'Step (°)').fill('1.5');
  await goTo(page, 'Align');
  await field(page, 'Method').selectOption('Over the air');
  await startRun(page);
  await expect.poll(() => pointsPlotted(page, /^measured/), { intervals: [20] }).toBeGreaterThan(0);
  await button(page, 'Pause').click();
  const shown = await pointsPlotted(page, /^measured/);

  const next = await app.restart({ kill: true });
  await button(next, 'Continue…').click();
  await expect.poll(() => pointsPlotted(next, /^measured/)).toBeGreaterThanOrEqual(shown);
  await button(next, 'Continue').click();
  await expectComplete(next);
  expect(errorSignalDb(await curveOnceDrawn(next, /^measured/, 121), reference)).toBeLessThan(-38);
});
