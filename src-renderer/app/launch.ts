import type { LabEvent, LabState, MenuCommand } from '../../shared/contract/state';
import type { AppStore } from '../store/store';
import { dateText } from '../text/wording';
import { followPlan } from './follow-plan';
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
  const entry = library
    .filter((item) => item.ok)
    .find(({ session }) => ['unfinished', 'interrupted'].includes(session.status));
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
  bridge.listen((event) => takeEvent(store, event, onCommand));
  void request('import:example', {}).then((example = []) => store.setState({ example }));
  void store.getState().loadBenches();
  void offerToContinue(store, declined);
}
