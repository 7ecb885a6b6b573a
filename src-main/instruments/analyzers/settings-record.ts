import { createHash } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { writeAtomically } from '../../support/write-atomically';

/** Values go back into commands, so a damaged file must not hold a second command. */
const value = z.string().regex(/^[^;\r\n]*$/);
const schema = z.record(z.string(), z.object({ found: value, ours: value }));

type Changes = z.infer<typeof schema>;

/**
 * What a run has changed on one analyzer, kept in a file until it has been put back. After a crash, the next run puts
 * it back instead. A file that cannot be written or read costs only that.
 */
export class SettingsRecord {
  changes: Changes = {};
  private readonly path?: string;

  constructor(folder: string | undefined, analyzer: string) {
    this.path = folder && join(folder, `${createHash('sha256').update(analyzer).digest('hex').slice(0, 20)}.json`);
  }

  async load(): Promise<void> {
    try {
      if (this.path) this.changes = schema.parse(JSON.parse(await readFile(this.path, 'utf8')));
    } catch {
      this.changes = {};
    }
  }

  async add(name: string, change: Changes[string]): Promise<void> {
    const { path, changes } = this;
    changes[name] = change;
    if (!path) return;
    await mkdir(dirname(path), { recursive: true })
      .then(() => writeAtomically(path, JSON.stringify(changes)))
      .catch(() => undefined);
  }

  async clear(): Promise<void> {
    this.changes = {};
    if (this.path) await rm(this.path, { force: true }).catch(() => undefined);
  }
}
