import { randomUUID } from 'node:crypto';
import { open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from './file-errors';

/** A crash or a full disk leaves the old file or the new one, never part of either. */
export async function writeAtomically(path: string, contents: Uint8Array | string): Promise<void> {
  const draft = join(dirname(path), `.${randomUUID()}.part`);
  try {
    const file = await open(draft, 'wx');
    await file
      .writeFile(contents)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw fileError(error, 'write', path);
  }
}
