import type { LabEvent, LabState, MenuCommand } from '../../shared/contract/state';
import type { AppStore } from '../store/store';
import { dateText } from '../text/wording';
import { followPlan } from './follow-plan';
import { keepImports } from './keep-imports';
import { openPaths } from './open-paths';
import { rememberSettings, restoreSettings } from './settings';

interface LaunchOptions {
  readonly systemTheme: 'light' | 'dark';
  onCommand(command: MenuCommand): unknown;
}

function takeState(store: AppStore, lab: LabState): void {
  const { lab: before, requested, joinRun } = store.getState();
  store.setState({ lab, connected: true });
  const session = lab.activity?.session;
  if (session && session.id !== before.activity?.session?.id && !requested) void joinRun(session.path);
}

function takeEvent(store: AppStore, event: LabEvent, onCommand: LaunchOptions['onCommand']): unknown {
  const state = store.getState();
  switch (event.type) {
    case 'state':
      return takeState(store, event.state);
    case 'disconnected':
      return store.setState({ connected: false });
    case 'session':
      return state.takeSession(event);
    case 'run-ended':
      return state.takeRunEnd(event);
    case 'import-progress':
      return state.importing && store.setState({ importing: event.progress });
    case 'problem':
      return state.report(event.problem);
    case 'library-changed':
      return state.step === 'library' && state.refreshLibrary();
    case 'command':
      return onCommand(event.command);
    case 'open-file':
      return openPaths(store, [event.path]);
  }
}

async function offerToContinue(store: AppStore, declined?: string): Promise<void> {
  await store.getState().refreshLibrary();
  const { library = [], lab, current, notify, openSession, request } = store.getState();
  const runs = library.filter((item) => item.ok).sort((a, b) => b.session.startedAt.localeCompare(a.session.startedAt));
  // A run that was stopped on purpose is offered only while it is the last.
  const entry = runs.find(({ session: { status } }, i) => status !== 'complete' && (i === 0 || status !== 'stopped'));
  if (!entry || entry.path === declined || entry.path === current?.path || lab.activity) return;
  notify({
    tone: 'warn',
    text: `“${entry.session.label.name}” of ${dateText(entry.session.startedAt)} was not finished.`,
    detail: 'Its readings are safe.',
    lasting: true,
    sessionPath: entry.path,
    action: { label: 'Continue…', run: () => openSession(entry.path, 'measure') },
    onDismiss: () => request('app:remember', { settings: { declined: entry.path } }),
  });
}

/** Restores the last state and joins any run in progress. Resolves when the window can be drawn. */
export async function launch(store: AppStore, { systemTheme, onCommand }: LaunchOptions): Promise<void> {
  const { request, bridge } = store.getState();
  const start = await request('app:start', {});
  store.setState({ theme: systemTheme, libraryFolder: start?.libraryFolder ?? '' });
  const { declined } = restoreSettings(store, start?.settings ?? {});
  store.temporal.getState().clear();
  followPlan(store);
  rememberSettings(store);
  void keepImports(store, start?.settings ?? {});
  bridge.listen((event) => takeEvent(store, event, onCommand));
  void request('import:example', {}).then((example = []) => store.setState({ example }));
  void store.getState().loadBenches();
  void offerToContinue(store, declined);
}
