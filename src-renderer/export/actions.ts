import type { Bridge, Result } from '../../shared/contract/contract';
import type { Saved } from '../../shared/contract/workspace';
import type { Chart } from '../../shared/figures/chart';
import type { Figure } from '../../shared/figures/figure';
import type { FigureOptions } from '../../shared/figures/options';

export type Requester = Bridge<File>['request'];

/** What to tell the user, or null if they cancelled. */
export type Done = Result<string | null>;

const savedAs = (what: string, outcome: Result<Saved>): Done =>
  outcome.ok ? { ok: true, value: outcome.value.savedTo && `Saved ${what} as ${outcome.value.savedTo}` } : outcome;

export const saveFigure = async (request: Requester, figure: Figure | Chart, options: FigureOptions): Promise<Done> =>
  savedAs('the figure', await request('export:figure', { figure, options }));

export const exportCsv = async (request: Requester, figure: Figure): Promise<Done> =>
  savedAs('the curves', await request('export:csv', { figure }));

export async function copyFigure(
  request: Requester,
  figure: Figure | Chart,
  options: FigureOptions = { format: 'png' },
): Promise<Done> {
  const outcome = await request('export:copy', { figure, options });
  return outcome.ok ? { ok: true, value: 'Copied the figure to the clipboard.' } : outcome;
}
