import { copyFigure, exportCsv } from '../export';
import { figureOf } from '../plot/scene';
import { selectBandChart } from '../store/band-slice';
import type { AppState } from '../store/store';

export type QuickExport = 'csv' | 'copy';

/** An export that asks nothing but where to save. */
export async function quickExport(state: AppState, which: QuickExport): Promise<void> {
  const [{ request }, band] = [state.bridge, selectBandChart(state)];
  if (band && which === 'csv')
    return state.notifySaved(await state.request('band:export-csv', { path: band.path, view: band.view }));
  const done = await (which === 'csv'
    ? exportCsv(request, figureOf(state))
    : copyFigure(request, band?.chart ?? figureOf(state)));
  if (!done.ok) state.report(done);
  else if (done.value) state.notify({ tone: 'good', text: done.value });
}
