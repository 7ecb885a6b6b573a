import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Locator } from '@playwright/test';
import { type GeneratorBench, generatorBenchSchema } from '../shared/plan/bench-schema';
import { test as base, expect } from './testing/app';
import { cliPath } from './testing/environment';
import {
  button,
  curveOnceDrawn,
  errorSignalDb,
  expectComplete,
  field,
  goTo,
  pointsPlotted,
  startRun,
  uniformLine,
} from './testing/window';

interface OutsideChamber {
  readonly bench: GeneratorBench;
  /** A line for its console. */
  order(line: string): Promise<void>;
  kill(): void;
}

const test = base.extend<{ openChamber: () => Promise<OutsideChamber>; chamber: OutsideChamber }>({
  async openChamber({ app }, use) {
    const children: ChildProcess[] = [];
    await use(async () => {
      const child = spawn(process.execPath, [cliPath, 'chamber', '--sweep-ms', '10'], {
        stdio: ['pipe', 'pipe', 'ignore'],
      });
      children.push(child);
      const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
      return {
        bench: generatorBenchSchema.parse(JSON.parse((await lines.next()).value)),
        async order(line) {
          child.stdin.write(`${line}\n`);
          expect((await lines.next()).value).toBe('ok');
        },
        kill: () => child.kill('SIGKILL'),
      };
    });
    await app.stop();
    for (const child of children) child.kill();
  },
  chamber: async ({ openChamber }, use) => use(await openChamber()),
});

test('instruments are named, identified, tested and kept, and a run survives their fault', async ({
  app,
  page,
  chamber,
}) => {
  const { generators, receiver } = chamber.bench;
  const resource = (name: string): Locator => field(page, name).and(page.locator('input'));
  await field(page, 'Horn distance (m)').fill('');
  await goTo(page, 'Bench');
  await button(page, 'Real instruments').click();
  for (const [n, generator] of generators.entries()) await resource(`Generator ${n + 1}`).fill(generator.resource);

  await test.step('a wrong resource is named', async () => {
    await resource('Receiver').fill('the analyzer by the door');
    await button(page, 'Identify').click();
    await expect(page.getByRole('region', { name: 'Receiver' }).locator('.note')).toContainText(
      'the analyzer by the door',
    );
    await resource('Receiver').fill(receiver.resource);
  });

  await test.step('a level above the limit is refused before any RF is on', async () => {
    await field(page, 'Level limit (dBm)').fill('-20');
    await button(page, 'Identify').click();
    await expect(page.getByText(/The bench cannot be used as it is\..*limit/)).toBeVisible();
    await field(page, 'Level limit (dBm)').fill('0');
    await button(page, 'Identify').click();
    await expect(page.getByText('All 5 instruments answer.', { exact: true })).toBeVisible();
    await expect(page.getByRole('region', { name: 'Generator 1' })).toContainText(/VIRTUAL/);
  });

  await test.step('Test talks to one instrument, and the traffic is saved', async () => {
    await button(page, 'Test generator 2').click();
    const card = page.getByRole('region', { name: 'Generator 2' });
    await expect(card.getByText('Pass').first()).toBeVisible();
    await expect(card.getByText('Fail')).toHaveCount(0);
    expect(readFileSync(await app.savedFile(() => button(page, 'Save traffic log…').click()), 'utf8')).toContain(
      '*IDN?',
    );
  });

  await test.step('the bench is kept by name', async () => {
    await field(page, 'Bench name').fill('Chamber 2');
    await button(page, 'Save this bench').click();
    await expect(field(page, 'Saved benches')).toHaveValue('Chamber 2');
    await field(page, 'Saved benches').selectOption('New bench');
    await expect(resource('Receiver')).toHaveValue('');
    await field(page, 'Saved benches').selectOption('Chamber 2');
    await expect(resource('Receiver')).toHaveValue(receiver.resource);
    await expect(page.getByRole('contentinfo')).toContainText('Chamber 2');
  });

  await test.step('RF off stops a run, a lasting fault is named, and Continue finishes it', async () => {
    const grows = async (): Promise<void> => {
      const before = await pointsPlotted(page, /^measured/);
      await expect.poll(() => pointsPlotted(page, /^measured/), { intervals: [20] }).toBeGreaterThan(before);
    };
    await goTo(page, 'Align');
    await field(page, 'Method').selectOption('Over the air');
    await goTo(page, 'Measure');
    await field(page, 'Settle (ms)').fill('20');
    await startRun(page);
    await grows();
    await button(page, 'RF off').click();
    await expect(page.getByText(/^Stopped: /)).toBeVisible();
    await button(page, 'Continue').click();
    await expect(button(page, 'Pause')).toBeVisible();
    await chamber.order('fault unlock 1 persistent');
    await expect(page.getByText(/^Interrupted: /)).toBeVisible();
    await expect(page.locator('.note.bad')).toContainText(/generator 1/i);
    await chamber.order('mend');
    await button(page, 'Continue').click();
    await expectComplete(page);
    expect(errorSignalDb(await curveOnceDrawn(page, /^measured/, 181), uniformLine(4, 1))).toBeLessThan(-38);
  });
});

test('the level is in sight, addresses can be undone, and a run continues at new addresses', async ({
  page,
  chamber,
  openChamber,
}) => {
  const resource = (name: string): Locator => field(page, name).and(page.locator('input'));
  async function enter({ generators, receiver }: GeneratorBench): Promise<void> {
    await goTo(page, 'Bench');
    for (const [n, generator] of generators.entries()) await resource(`Generator ${n + 1}`).fill(generator.resource);
    await resource('Receiver').fill(receiver.resource);
    await field(page, 'Bench name').fill('Lab B');
    await button(page, 'Save this bench').click();
  }
  await field(page, 'What do you have?').selectOption('Generators');
  await field(page, 'Horn distance (m)').fill('');
  await enter(chamber.bench);

  await test.step('a mistyped address is flagged, and Undo brings addresses back', async () => {
    await resource('Receiver').fill('TCPIP::127.0.0.1::5025::SOCKT');
    await expect(page.getByRole('alert')).toContainText('not a VISA resource string');
    await page.keyboard.press('Control+z');
    await expect(resource('Receiver')).toHaveValue(chamber.bench.receiver.resource);
    await button(page, 'All on generator 1').click();
    await expect(resource('Generator 3')).toHaveValue(chamber.bench.generators[0].resource);
    await button(page, 'Undo').click();
    await expect(resource('Generator 3')).toHaveValue(chamber.bench.generators[2].resource);
  });

  await test.step('an address typed twice is refused, and is not said to answer', async () => {
    await resource('Generator 2').fill(chamber.bench.generators[0].resource);
    await button(page, 'Identify').click();
    await expect(page.getByText(/The bench cannot be used as it is\..*generator 2/)).toBeVisible();
    await expect(page.getByText('instruments answer')).toHaveCount(0);
    await resource('Generator 2').fill(chamber.bench.generators[1].resource);
  });

  await test.step('one level serves all generators, and a lost minus sign is queried', async () => {
    await goTo(page, 'Align');
    await field(page, 'Method').selectOption('Over the air');
    await goTo(page, 'Measure');
    await field(page, 'Drive level (dBm)').fill('10');
    await expect(page.getByText('+10.0 dBm is 10.0 mW, and no limit is set.')).toBeInViewport();
    await field(page, 'Drive level (dBm)').fill('0.01 mW');
    await goTo(page, 'Bench');
    await button(page, 'Settings of generator 4').click();
    await expect(field(page, 'Level (dBm)')).toHaveValue('-20');
  });

  await test.step('the bench goes down in mid-sweep, and comes back on other ports', async () => {
    await goTo(page, 'Measure');
    await field(page, 'Settle (ms)').fill('20');
    await startRun(page);
    await expect.poll(() => pointsPlotted(page, /^measured/), { intervals: [20] }).toBeGreaterThan(5);
    await expect(field(page, 'Last reading')).toHaveText(/^−\d+\.\d\d dBm$/);
    const spare = await openChamber();
    chamber.kill();
    await expect(page.getByText(/^Interrupted: /)).toBeVisible({ timeout: 120_000 });
    await enter(spare.bench);
    await button(page, 'I have switched off by hand').click();
    await goTo(page, 'Measure');
    await button(page, 'Continue').click();
    await expectComplete(page);
    expect(errorSignalDb(await curveOnceDrawn(page, /^measured/, 181), uniformLine(4, 1))).toBeLessThan(-35);
    await expect(page.locator('.interruptions')).not.toContainText('RF may');
    await goTo(page, 'Bench');
    await expect(resource('Receiver')).toHaveValue(spare.bench.receiver.resource);
  });
});
