import { BAND_TITLES } from '../../../shared/band/charts';
import type { bandRequests } from '../../../shared/contract/band';
import type { Handlers } from '../../../shared/contract/contract';
import { LabError } from '../../../shared/problem';
import { now } from '../../measurement/context';
import { measurePaths } from '../../measurement/elements/read-elements';
import { SessionWriter } from '../../sessions/session-writer';
import { saveExport } from '../desktop';
import type { Services } from '../services';

export function bandHandlers(services: Services): Handlers<keyof typeof bandRequests> {
  const { sessions, exportThread, benches, switchPaths, desktop, libraryFolder, emit } = services;
  return {
    'band:tune': ({ path, frequencyHz }) => sessions.tune(path, frequencyHz),
    async 'band:gate'({ path, gate }) {
      if (sessions.writer?.path === path) throw new LabError('The gate cannot be changed during the run.');
      const writer = await SessionWriter.reopen(path, libraryFolder);
      try {
        writer.append({ type: 'gate', time: now(), gate });
        // The library reads the last line alone, and another gate may give another verdict.
        writer.appendStatus({ verdict: await sessions.verdictOf(writer.session) });
      } finally {
        await writer.close();
      }
      sessions.forget(path);
      emit({ type: 'library-changed' });
      return sessions.tune(path);
    },
    'band:chart': async ({ path, view, rangeDb }) =>
      exportThread.run('bandChart', await sessions.get(path), view, rangeDb),
    async 'band:export-csv'({ path, view }) {
      const session = await sessions.get(path);
      return saveExport(desktop, `${session.label.name}, ${BAND_TITLES[view]}`, 'csv', () =>
        exportThread.run('bandCsv', session, view),
      );
    },
    'band:measure-switch': (setup) =>
      benches.lock.run('align', async (activity) => {
        const ending = await benches.withRf(setup, activity, {
          run: (rig) => measurePaths(rig, switchPaths.of(setup)),
        });
        if (!('error' in ending)) return switchPaths.status(setup);
        if (activity.signal.aborted) return null;
        throw ending.error;
      }),
    'band:saved-switch': (setup) => switchPaths.status(setup),
  };
}
