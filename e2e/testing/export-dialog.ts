import { expect, type Locator, type Page } from '@playwright/test';
import { button } from './window';

/** `opener` is the button that opens it. */
export async function openDialog(page: Page, opener = 'Export figure…'): Promise<Locator> {
  await button(page, opener).click();
  return page.getByRole('dialog', { name: 'Export the figure' });
}

/** The SVG that the dialog shows, once it has caught up with the fields. */
export async function previewed(dialog: Locator): Promise<string> {
  await expect(dialog.getByRole('figure')).toHaveAttribute('aria-busy', 'false');
  const source = (await dialog.getByRole('img').getAttribute('src')) ?? '';
  return decodeURIComponent(source.slice(source.indexOf(',') + 1));
}
