import { SESSION_EXTENSION } from '../../shared/session/records';
import { selectBenchKind } from '../store/plan-slice';
import type { AppStore } from '../store/store';

const isSession = (path: string): boolean => path.toLowerCase().endsWith(SESSION_EXTENSION);
const isTouchstone = (path: string): boolean => /\.(s\d+p|ts)$/i.test(path);
const isPlan = (path: string): boolean => path.toLowerCase().endsWith('.json');

/** Opens a plan or the first session, overlays the other sessions, and imports everything else. */
export async function openPaths(store: AppStore, paths: readonly string[]): Promise<void> {
  const { openPlan, openSession, addOverlay, importPaths } = store.getState();
  const plan = paths.find(isPlan);
  const sessions = paths.filter(isSession);
  if (plan) await openPlan(plan);
  for (const [i, path] of sessions.entries()) await (i === 0 && !plan ? openSession(path) : addOverlay(path));
  // On a bench of files they are its readings, except in the step that takes simulations.
  const state = store.getState();
  const readings = selectBenchKind(state) === 'files' && state.step !== 'simulation' ? paths.filter(isTouchstone) : [];
  if (readings.length > 0) {
    state.addBenchFiles(readings);
    state.show('bench');
  }
  await importPaths(paths.filter((path) => path !== plan && !isSession(path) && !readings.includes(path)));
}

/** Dropped sessions join the library. Beside a run that is on screen, or in the library, they replace nothing. */
export async function dropPaths(store: AppStore, paths: readonly string[]): Promise<void> {
  const { current, step, addToLibrary, request } = store.getState();
  const [sessions, others] = [paths.filter(isSession), paths.filter((path) => !isSession(path))];
  if (current || step === 'library') {
    await openPaths(store, others);
    return addToLibrary(sessions);
  }
  const added = await Promise.all(sessions.map((path) => request('library:add', { path })));
  return openPaths(store, [...added.filter((path) => path !== undefined), ...others]);
}
