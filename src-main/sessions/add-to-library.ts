import { readFile, realpath } from 'node:fs/promises';
import { basename, dirname, parse } from 'node:path';
import { MAX_FILE_BYTES } from '../../shared/limits';
import { SESSION_EXTENSION } from '../../shared/session/records';
import { safeFileName, unusedPath } from '../support/file-names';
import { readWholeFile } from '../support/read-file';
import { writeAtomically } from '../support/write-atomically';
import { listSessions } from './library';

/** Under that name, or with a number if the name is taken. */
export async function writeIntoLibrary(folder: string, fileName: string, bytes: Uint8Array): Promise<string> {
  const path = unusedPath(folder, fileName);
  await writeAtomically(path, bytes);
  return path;
}

/** Copies the session file with that id into the library, unless a file there already holds all of it. */
export async function addToLibrary(folder: string, path: string, id: string): Promise<string> {
  const entries = await listSessions(folder);
  const isInside = (await realpath(dirname(path))) === (await realpath(folder));
  const own = isInside && entries.find(({ fileName }) => fileName === basename(path));
  if (own) return own.path;
  const bytes = await readWholeFile(path, MAX_FILE_BYTES);
  for (const entry of entries.filter((each) => each.ok && each.session.id === id)) {
    // A session file only ever grows.
    if (bytes.equals((await readFile(entry.path)).subarray(0, bytes.length))) return entry.path;
  }
  return writeIntoLibrary(folder, safeFileName(parse(path).name, SESSION_EXTENSION), bytes);
}
