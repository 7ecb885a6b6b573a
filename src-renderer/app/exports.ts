import { copyFigure, exportCsv } from '../export';
import { figureOf } from '../plot/scene';
import type { AppState } from '../store/store';

export type QuickExport = 'csv' | 'copy';

/** An export that asks nothing but where to save. */
export async function quickExport(state: AppState, which: QuickExport): Promise<void> {
  const done = await (which === 'csv' ? exportCsv : copyFigure)(state.bridge.request, figureOf(state));
  if (!done.ok) state.report(done);
  else if (done.value) state.notify({ tone: 'good', text: done.value });
}
