import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import Papa from 'papaparse';
import { referencePlan } from '../shared/plan/plan';
import { startChamber } from '../src-main/virtual-chamber/chamber';
import { expect, test } from './testing/app';
import { button, expectComplete, field, goTo, startRun } from './testing/window';

async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

test('a virtual board gives a beam table, which is drawn, checked on the bench and exported', {
  tag: '@journey',
}, async ({ app, page }) => {
  await field(page, 'What do you have?').selectOption('A beamformer');
  await goTo(page, 'Bench');
  await button(page, 'Virtual chamber').click();
  await field(page, 'The board’s states').selectOption('Take the steps to be even');
  await startRun(page);
  await expectComplete(page);

  await goTo(page, 'Beams');
  await field(page, 'First beam (°)').fill('70');
  await field(page, 'Last beam (°)').fill('110');
  await field(page, 'Step (°)').fill('10');
  const table = page.getByRole('table', { name: 'Beam table' });
  await expect(table.getByRole('button')).toHaveText(['70°', '80°', '90°', '100°', '110°']);
  await expect(page.locator('[data-name="Predicted beams"]')).toHaveCount(5);
  await button(table, '80°').click();
  await button(page, 'Set 80° on the bench and check it').click();
  await expect(page.getByText('The beam at 80° agrees with its prediction.')).toBeVisible();
  await expect(page.getByRole('contentinfo')).toContainText('RF is off');
  await expectAccessible(page);

  const csv = readFileSync(await app.savedFile(() => button(page, 'Beams as CSV…').click()), 'utf8');
  const rows = Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true }).data;
  const codes = rows.map((row) => [1, 2, 3, 4].map((n) => Number(row[`phase_${n}`])));
  await expect(table.getByRole('row', { name: /^80°/ })).toContainText(codes[1].join(', '));
  // One wavelength apart, a beam at 80° needs each element 64·cos 80° = 11.1 codes behind the one before.
  const lags = codes[1].map((code, n) => (codes[2][n] - code + codes[1][0] - codes[2][0] + 128) % 64);
  for (const [n, lag] of lags.entries()) expect(Math.abs(lag - 11.11 * n)).toBeLessThanOrEqual(2);
  const header = readFileSync(await app.savedFile(() => button(page, 'Beams as C header…').click()), 'utf8');
  expect(header).toContain(`{${codes[1].join(', ')}}, /* 80 deg */`);
});

test('a controller that is described in the window is tried, measured, and found to have a stuck bit', async ({
  app,
  page,
}) => {
  const stuckBits = [{ channel: 3, bit: 4, at: 0 }] as const;
  const chamber = await startChamber({ plan: referencePlan(), instruments: '6-bit-board', stuckBits });
  try {
    const { networkAnalyzer, channels } = chamber.bench;
    await field(page, 'What do you have?').selectOption('A beamformer');
    await goTo(page, 'Bench');
    await page.getByRole('textbox', { name: 'Network analyzer' }).fill(networkAnalyzer.resource);
    await field(page, 'Board').fill(typeof channels === 'string' ? '' : channels[0].resource);
    await button(page, 'Describe your own controller').click();
    await field(page, 'Phase command').fill('PHASE {channel} {value}');
    await button(page, 'Try').click();
    await expect(page.getByText(/channel 1 refused state 63: it answered "PHASE 1 63" with "ERR/)).toBeVisible();
    await field(page, 'Phase command').fill('PH {channel} {value}');
    await field(page, 'Latch command').fill('LATCH');
    await button(page, 'Try').click();
    await expect(page.getByRole('region', { name: 'What was sent and received' })).toContainText(
      '> PH 1 63 < OK > LATCH < OK',
    );
    await expectAccessible(page);
    await button(page, 'Use this controller').click();
    await expect(field(page, 'Board model')).toHaveValue('my-controller');
    await field(page, 'The board’s states').selectOption('Measure them over the air');
    await goTo(page, 'Measure');
    await field(page, 'Settle (ms)').fill('0');
    await startRun(page);
    await expectComplete(page);

    await goTo(page, 'Beams');
    await button(page, 'States').click();
    await expect(page.getByRole('img', { name: 'The states of channel 3' })).toContainText(
      'Bit 4 (90°) of channel 3 is stuck',
    );
    await button(page, 'Export figure…').click();
    const figure = await app.savedFile(() => button(page.getByRole('dialog'), 'Save…').click());
    expect(readFileSync(figure, 'latin1')).toMatch(/^%PDF/);
    await goTo(page, 'Bench');
    await expect(field(page, 'The board’s states')).toContainText('As measured on');
  } finally {
    await chamber.close();
  }
});
