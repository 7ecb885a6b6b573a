import { expect, type Locator, type Page } from '@playwright/test';

export const STEP_NAMES = ['Array', 'Simulation', 'Bench', 'Check', 'Align', 'Measure', 'Compare', 'Library'] as const;

/** A curve as plotly holds it, without its gaps. */
export interface Plotted {
  readonly anglesDeg: number[];
  readonly levelsDb: number[];
}

export interface PlotlyTrace {
  readonly meta: string;
  readonly theta?: number[];
  readonly x?: number[];
  readonly customdata: (number | null)[];
}

export const button = (scope: Page | Locator, name: string): Locator =>
  scope.getByRole('button', { name, exact: true });
export const field = (scope: Page | Locator, label: string): Locator => scope.getByLabel(label, { exact: true });

export async function goTo(page: Page, step: (typeof STEP_NAMES)[number] | 'Beams'): Promise<void> {
  await button(page.getByRole('navigation'), step).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(step);
}

/** The first curve on the plot whose id matches, as it is drawn. Empty if there is none. */
export function drawn(page: Page, id: RegExp): Promise<Plotted> {
  return page.evaluate((pattern) => {
    const charts = [...document.querySelectorAll<HTMLElement & { data?: PlotlyTrace[] }>('.chart')];
    const traces = charts.flatMap(({ data = [] }) => data);
    const { theta, x, customdata = [] } = traces.find(({ meta }) => pattern.test(meta)) ?? {};
    return {
      anglesDeg: (theta ?? x ?? []).filter((_, i) => customdata[i] !== null),
      levelsDb: customdata.filter((levelDb) => levelDb !== null),
    };
  }, id);
}

/** The same without the true nulls that a model has between its samples, which lie at no round angle. */
export async function plotted(page: Page, id: RegExp): Promise<Plotted> {
  const { anglesDeg, levelsDb } = await drawn(page, id);
  if (!/theory|simulated|far-field/.test(id.source)) return { anglesDeg, levelsDb };
  const isSample = (_: number, i: number): boolean =>
    anglesDeg[i] === Number(anglesDeg[i].toFixed(9)) && anglesDeg[i] !== anglesDeg[i - 1];
  return { anglesDeg: anglesDeg.filter(isSample), levelsDb: levelsDb.filter(isSample) };
}

/** One of a curve's cells in the table under the plot. */
export async function figureOf(page: Page, curve: string | RegExp, column: string): Promise<Locator> {
  const table = page.getByRole('table', { name: 'Curves' });
  const titles = await table.locator('thead tr > *').allInnerTexts();
  return table.getByRole('row', { name: curve }).first().getByRole('cell').nth(titles.indexOf(column));
}

export const pointsPlotted = async (page: Page, id: RegExp): Promise<number> =>
  (await plotted(page, id)).levelsDb.length;

export async function curveOnceDrawn(page: Page, id: RegExp, points: number): Promise<Plotted> {
  await expect.poll(() => pointsPlotted(page, id), `points of ${id}`).toBe(points);
  return plotted(page, id);
}

export const levelAt = ({ anglesDeg, levelsDb }: Plotted, angleDeg: number): number =>
  levelsDb[anglesDeg.indexOf(angleDeg)];

/** |sin(Nψ/2) / (N·sin(ψ/2))| with ψ = 2π·d·cos φ. */
export const uniformLine =
  (count: number, spacingWavelengths: number) =>
  (angleDeg: number): number => {
    const halfRad = Math.PI * spacingWavelengths * Math.cos((angleDeg * Math.PI) / 180);
    return Math.abs(Math.sin(halfRad)) < 1e-9 ? 1 : Math.abs(Math.sin(count * halfRad) / (count * Math.sin(halfRad)));
  };

/** The RMS error signal between a plotted curve and a closed form. 0 dB for an empty curve. */
export function errorSignalDb({ anglesDeg, levelsDb }: Plotted, fieldAt: (angleDeg: number) => number): number {
  const squares = levelsDb.map((levelDb, i) => (10 ** (levelDb / 20) - fieldAt(anglesDeg[i])) ** 2);
  return squares.length === 0 ? 0 : 10 * Math.log10(squares.reduce((a, b) => a + b) / squares.length);
}

/** A number as the window writes it, with its true minus sign. */
export const numberIn = async (locator: Locator): Promise<number> =>
  Number.parseFloat((await locator.innerText()).replace('−', '-'));

/** Carries out each cable change, from the first to the last. */
export async function followPrompts(page: Page): Promise<void> {
  const card = page.getByRole('region', { name: 'Cable change' });
  const steps = Number((await card.getByRole('heading').innerText()).split(' of ')[1]);
  for (let step = 1; step <= steps; step++) {
    await expect(card.getByRole('heading')).toHaveText(`Cable change ${step} of ${steps}`);
    await button(card, 'Done').click();
  }
}

export async function expectComplete(page: Page): Promise<void> {
  await expect(page.getByText(/^Complete: /)).toBeVisible({ timeout: 120_000 });
  await expect(page.getByRole('contentinfo')).toContainText('RF is off');
}

export async function startRun(page: Page): Promise<void> {
  await goTo(page, 'Measure');
  await page.getByRole('button', { name: /^Start/ }).click();
}
