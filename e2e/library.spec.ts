import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './testing/app';
import { libraryFolder, measureIntoLibrary } from './testing/sessions';
import { button, curveOnceDrawn, errorSignalDb, field, goTo, plotted, uniformLine } from './testing/window';

const HOSTILE = '<img src=x onerror="document.title=1"><b>=SUM(A1)</b> ../%{r}';

test('sessions are searched, overlaid, renamed, measured again and binned', async ({ app, page }) => {
  const [, halfWave] = await Promise.all([
    measureIntoLibrary(app, 'one', { name: 'One wave' }),
    measureIntoLibrary(app, 'half', {
      name: 'Half wave',
      notes: 'radome on',
      array: { kind: 'linear', count: 4, spacingWavelengths: 0.5 },
    }),
  ]);
  const damaged = join(libraryFolder(app), 'damaged.afsession');
  writeFileSync(damaged, 'no session');
  await goTo(page, 'Library');
  const rows = page.getByRole('region', { name: 'Sessions' }).getByRole('listitem');
  const chosen = page.getByRole('region', { name: 'Chosen session' });

  await test.step('a damaged file is explained and hides no others', async () => {
    await field(page, 'Sort by').selectOption('Name');
    await expect(rows).toHaveText([/Half wave/, /One wave/, /damaged.afsession.*Cannot be read/]);
    await expect(rows.locator('.thumbnail path')).toHaveCount(2);
    await rows.last().getByRole('button').click();
    await expect(chosen).toContainText('damaged.afsession');
    expect(readFileSync(damaged, 'utf8')).toBe('no session');
  });

  await test.step('overlays keep their own curves', async () => {
    for (const name of ['Half wave', 'One wave']) await field(page, `Overlay ${name}`).click();
    expect(errorSignalDb(await curveOnceDrawn(page, /half.afsession/, 181), uniformLine(4, 0.5))).toBeLessThan(-38);
    expect(errorSignalDb(await curveOnceDrawn(page, /one.afsession/, 181), uniformLine(4, 1))).toBeLessThan(-38);
  });

  await test.step('a name with markup stays text', async () => {
    await field(page, 'Search').fill('radome');
    await expect(rows).toHaveCount(1);
    await field(chosen, 'Name').fill(HOSTILE);
    await expect(rows).toContainText(HOSTILE);
    await expect(page.getByLabel(`Name of Measured (${HOSTILE}`)).toHaveValue(
      `Measured (${HOSTILE}, Line of 4, 0.5 λ apart)`,
    );
    await expect(page.locator('img, b')).toHaveCount(0);
    await expect(page).toHaveTitle('Array Factor Lab');
  });

  await test.step('its plan is taken up again', async () => {
    await button(chosen, 'Measure again').click();
    await expect(field(page, 'Name')).toHaveValue(HOSTILE);
    await expect.poll(async () => errorSignalDb(await plotted(page, /^theory/), uniformLine(4, 0.5))).toBeLessThan(-90);
  });

  await test.step('a thousand are listed, with only those in view drawn', async () => {
    for (let copy = 0; copy < 1000; copy++) copyFileSync(halfWave, join(libraryFolder(app), `copy ${copy}.afsession`));
    await goTo(page, 'Library');
    await expect(page.getByText('1,003 sessions')).toBeVisible();
    expect(await rows.count()).toBeLessThan(100);
    await field(page, 'Search').fill('one wave');
    await expect(rows).toHaveCount(1);
    await button(chosen, 'Move to bin').click();
    await expect(page.getByText('0 of 1,002 sessions')).toBeVisible();
    expect(existsSync(join(libraryFolder(app), 'one.afsession'))).toBe(false);
    await curveOnceDrawn(page, /one.afsession/, 0);
  });
});
