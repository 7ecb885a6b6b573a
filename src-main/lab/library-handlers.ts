import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Handlers } from '../../shared/contract/contract';
import type { libraryRequests } from '../../shared/contract/library';
import { LabError } from '../../shared/problem';
import { SESSION_EXTENSION } from '../../shared/session/records';
import { listSessions, sessionThumbnail } from '../sessions/library';
import { readSession } from '../sessions/read-session';
import { SessionWriter } from '../sessions/session-writer';
import type { Services } from './services';

function assertSessionFile(path: string): void {
  if (!path.toLowerCase().endsWith(SESSION_EXTENSION)) throw new LabError(`${basename(path)} is not a session file.`);
}

export function libraryHandlers(services: Services): Handlers<keyof typeof libraryRequests> {
  const { desktop, libraryFolder, writers, emit } = services;
  return {
    'session:open': async ({ path }) => {
      const session = await readSession(path);
      desktop.noteRecent(path);
      return session;
    },
    'library:list': () => listSessions(libraryFolder),
    'library:thumbnail': ({ path }) => sessionThumbnail(path),
    'library:label': async ({ path, label }) => {
      const running = writers.get(path);
      const writer =
        running ??
        (await SessionWriter.reopen(path, (from, records) => emit({ type: 'records', path, from, records })));
      try {
        writer.appendStatus({ label });
      } finally {
        if (!running) await writer.close();
      }
      emit({ type: 'library-changed' });
      return null;
    },
    'library:move-to-bin': async ({ path }) => {
      assertSessionFile(path);
      if (writers.has(path)) throw new LabError(`${basename(path)} is being measured.`, 'Stop the run first.');
      await desktop.moveToBin(path);
      emit({ type: 'library-changed' });
      return null;
    },
    'library:save-copy': async ({ path }) => {
      assertSessionFile(path);
      const file = { suggestedName: basename(path), description: 'Session', contents: () => readFile(path) };
      return { savedTo: await desktop.save(file) };
    },
  };
}
