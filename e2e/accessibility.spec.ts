import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { assetPath } from '../src-main/support/paths';
import { expect, test } from './testing/app';
import { measureIntoLibrary } from './testing/sessions';
import { button, curveOnceDrawn, field, goTo, STEP_NAMES } from './testing/window';

async function expectUsable(page: Page, where: string): Promise<void> {
  await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
  // The default mode opens a second page, which Electron cannot.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect
    .soft(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      where,
    )
    .toEqual([]);
  const overflowing = await page
    .locator('html, .step-body, .plot-panel, .status-bar')
    .evaluateAll((parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.className));
  expect.soft(overflowing, `${where} fits the window's width`).toEqual([]);
}

for (const theme of ['light', 'dark']) {
  test(`axe finds nothing serious on any step, in the ${theme} theme`, async ({ app, page }) => {
    const path = await measureIntoLibrary(app, 'run', { alignment: { method: 'connectors' } });
    await app.dropFiles([path, assetPath('reference-array', 'array.s4p')]);
    await curveOnceDrawn(page, /^measured/, 181);
    await page.getByRole('img', { name: 'Active reflection' }).waitFor();
    if (theme === 'dark') await button(page, 'Dark theme').click();
    await field(page, 'Marker angle (°)').fill('51');
    await button(page, 'Add marker').click();
    for (const step of STEP_NAMES) {
      await goTo(page, step);
      if (step === 'Compare') await button(page, 'Correct and measure again').waitFor();
      await expectUsable(page, step);
    }

    await goTo(page, 'Align');
    await button(page, 'Align now').click();
    await button(page, '3-D').click();
    await button(page, 'Done').waitFor();
    await expectUsable(page, 'A cable change beside the 3-D view');
    await button(page, 'Give up').click();
    await goTo(page, 'Bench');
    await button(page, 'Real instruments').click();
    await button(page, 'Settings of generator 1').click();
    await expectUsable(page, 'A real bench');
  });
}

test('the steps and a cable change work by keyboard alone', async ({ page }) => {
  const tabTo = async (name: string): Promise<void> => {
    const focused = (): Promise<boolean> =>
      button(page, name).evaluate((element) => element === document.activeElement);
    for (let presses = 0; presses < 60 && !(await focused()); presses++) await page.keyboard.press('Tab');
    await expect(button(page, name)).toBeFocused();
    await page.keyboard.press('Enter');
  };
  await curveOnceDrawn(page, /^theory/, 361);
  let keys = 1;
  for (const measure = button(page, 'Measure'); keys < 15; keys++) {
    if (await measure.evaluate((element) => element === document.activeElement)) break;
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { level: 1 }), `the step after ${keys} keys`).toHaveText('Measure');
  await tabTo('Array');
  for (const step of ['Simulation', 'Bench', 'Check', 'Align']) await tabTo(`Next: ${step}`);
  await tabTo('Align now');
  await expect(button(page, 'Done')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name: /^Cable change 2/ })).toBeVisible();
  await tabTo('RF off');
  await expect(page.getByRole('region', { name: 'Cable change' })).toBeHidden();
});
