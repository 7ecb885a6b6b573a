import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { havePeer } from '../src-main/testing/peers';
import { expect } from './testing/app';
import { expectOpened, RF_OFF, test, writePlan } from './testing/endless-sweep';
import { button } from './testing/window';

test('outputs that a crash left on are shown at the next launch, and one click switches them off', {
  tag: '@journey',
}, async ({ app, sweeping }) => {
  const page = await app.restart({ kill: true });
  const status = page.getByRole('contentinfo').getByRole('status');
  await expect(status).toHaveText('RF may be on');
  await expect(page.getByRole('region', { name: 'RF warning' })).toContainText(sweeping.bench.generators[3].resource);
  expect(sweeping.truth.rfOn()).not.toContain(false);
  await button(page, 'Switch off now').click();
  await expect(status).toHaveText('RF is off');
  expect(sweeping.truth.rfOn()).toEqual(RF_OFF);
  await expect((await app.restart()).getByRole('contentinfo').getByRole('status')).toHaveText('RF not checked');
});

test('a colleague’s plan loads no library until the user has seen it and agreed', async ({ app, page }) => {
  test.skip(!havePeer('gcc'));
  const [source, visaLibrary, mark] = ['theirs.c', 'theirs.so', 'loaded'].map((name) => join(app.folder, name));
  writeFileSync(
    source,
    `#include <stdio.h>\n__attribute__((constructor)) void mark(void) { fclose(fopen("${mark}", "w")); }`,
  );
  execFileSync('gcc', ['-shared', '-fPIC', '-o', visaLibrary, source]);
  const generators = [1, 2, 3, 4].map((n) => ({ resource: `GPIB0::${n}::INSTR`, levelDbm: -10 }));
  await expect(button(page, 'RF off')).toBeVisible();
  await app.dropFiles([
    writePlan(app.folder, 'Theirs', { bench: { generators, receiver: { resource: 'GPIB0::18::INSTR' }, visaLibrary } }),
  ]);
  await expectOpened(app, 'Theirs');
  await button(page, 'RF off').click();
  await expect(page.getByText(/RF is off\.|RF may still be on/).first()).toBeVisible();
  expect(existsSync(mark)).toBe(false);

  await expect(page.getByRole('region', { name: 'Another bench' })).toContainText(visaLibrary);
  await button(page, 'Use that bench').click();
  await button(page, 'RF off').click();
  await expect(page.getByText('RF may still be on')).toBeVisible();
  expect(existsSync(mark)).toBe(true);
});
