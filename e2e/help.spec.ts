import { expect, test } from './testing/app';
import { button, goTo } from './testing/window';

test('F1 opens the manual at the current step, with its pictures and links', async ({ page }, testInfo) => {
  const help = page.getByRole('complementary', { name: 'Help' });
  await goTo(page, 'Compare');
  await page.keyboard.press('F1');
  await expect(help.getByRole('heading', { name: /Compare$/ })).toBeInViewport();
  await expect(help.getByRole('heading', { level: 1 })).not.toBeInViewport();
  const picture = help.getByRole('img').first();
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);
  await expect(button(page, 'RF off')).toBeInViewport();
  await page.screenshot({ path: testInfo.outputPath('step.png') });

  await button(page.getByRole('navigation'), 'Align').click();
  await expect(help.getByRole('heading', { level: 1 })).toHaveText('With generators');
  await expect(help.getByRole('heading', { name: /Align$/ })).toBeInViewport();

  await button(page, 'Contents').click();
  await page.screenshot({ path: testInfo.outputPath('contents.png') });
  await help.getByRole('link', { name: 'Plans' }).click();
  await expect(help.getByRole('cell', { name: 'settleMs', exact: true })).toBeAttached();
  await button(page, 'Previous page').click();
  await button(page, 'Third-party notices').click();
  await expect(help).toContainText('Permission is hereby granted');

  await page.keyboard.press('Escape');
  await expect(help).toBeHidden();
});
