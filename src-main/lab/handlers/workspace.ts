import { join } from 'node:path';
import type { Handlers } from '../../../shared/contract/contract';
import { settingsSchema, type workspaceRequests } from '../../../shared/contract/workspace';
import { networkPaths, planFileText } from '../../plans/plan-file';
import { simulationPaths } from '../../plans/simulation-files';
import { JsonStore } from '../../support/json-store';
import { appVersion } from '../../support/version';
import { saveExport } from '../desktop';
import { openPlan } from '../open-plan';
import type { Services } from '../services';

/** How soon a window learns that another process may have switched RF on. */
const RF_REFRESH_MS = 500;

export function workspaceHandlers(
  services: Services,
): Handlers<keyof typeof workspaceRequests> & { settled(): Promise<unknown> } {
  const { desktop, benches, sessions, imports, libraryFolder } = services;
  const settings = new JsonStore(join(services.dataFolder, 'settings.json'), settingsSchema, {});
  const refreshRf = (): Promise<unknown> => benches.ledger.refresh().catch(() => undefined);
  return {
    settled: () => settings.read().catch(() => undefined),
    async 'app:start'() {
      if (!sessions.withCurves) setInterval(refreshRf, RF_REFRESH_MS).unref();
      sessions.withCurves = true;
      benches.watched = true;
      await refreshRf();
      return { version: appVersion(), settings: await settings.read(), libraryFolder };
    },
    async 'app:remember'(request) {
      await settings.update((stored) => ({ ...stored, ...request.settings }));
      return null;
    },
    async 'plan:open'({ path }) {
      const file = await openPlan(path, benches.options.profileFolders);
      desktop.noteRecent(path);
      return { ...file, networkPaths: networkPaths(file, path) };
    },
    async 'plan:save'({ plan, bench, imports: handles }) {
      const simulation = desktop.uploadsFiles
        ? undefined
        : simulationPaths(plan, imports.items(handles), imports.listablePaths(handles));
      const file = { plan: { ...plan, simulation }, bench };
      const saved = await saveExport(desktop, plan.name, 'json', async (path) => planFileText(file, path));
      return { ...saved, listsImports: simulation !== undefined };
    },
  };
}
