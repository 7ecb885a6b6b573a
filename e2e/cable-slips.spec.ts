import { referencePlan } from '../shared/plan/plan';
import { startChamber } from '../src-main/virtual-chamber/chamber';
import { expect, test } from './testing/app';
import { expectOpened, savedSession, writePlan } from './testing/endless-sweep';
import { button, expectComplete, field, goTo, startRun } from './testing/window';

test('a cable change that was skipped is asked for again, and an address typed twice is explained', async ({
  app,
  page,
}) => {
  const chamber = await startChamber({ plan: referencePlan() });
  try {
    const sweep = { mode: 'fast', settleMs: 0 } as const;
    await expect(field(page, 'Name of Theory')).toBeVisible();
    await app.dropFiles([
      writePlan(app.folder, 'Slips', { bench: chamber.bench, sweep, alignment: { method: 'connectors' } }),
    ]);
    await expectOpened(app, 'Slips');
    await button(page, 'Use that bench').click();
    await startRun(page);
    const card = page.getByRole('region', { name: 'Cable change' });
    const skipped: Record<number, string> = { 2: 'swap seems not to have been made', 3: 'signals of cables 1 and 3' };
    for (const [i, [inputA, inputB]] of [[2, 1], [1, 2], [1, 3], [1, 4], []].entries()) {
      await expect(card.getByRole('heading')).toHaveText(`Cable change ${i + 1} of 5`);
      if (skipped[i + 1]) {
        await button(card, 'Done').click();
        await expect(card).toContainText(skipped[i + 1]);
      }
      chamber.connect(inputA ? { kind: 'combiner', inputA, inputB } : { kind: 'array' });
      await button(card, 'Done').click();
    }
    await expectComplete(page);
    const found = (await savedSession(app)).responses?.elements.map((element) => element?.phaseDeg);
    expect(found).toEqual(chamber.truth.errors.map(({ phaseDeg }) => expect.closeTo(phaseDeg, -0.5)));

    await goTo(page, 'Bench');
    await field(page, 'Generator 2').and(page.locator('input')).fill(chamber.bench.generators[0].resource);
    await page.getByRole('button', { name: /^Identify/ }).click();
    await expect(page.getByText('Give each element its own address').first()).toBeVisible();
    await expect(page.getByText(/"resource"|All 5 instruments answer/)).toHaveCount(0);
  } finally {
    await app.stop();
    await chamber.close();
  }
});
