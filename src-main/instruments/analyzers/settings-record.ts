import { createHash } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import { JsonStore } from '../../support/json-store';

/** Values go back into commands, so a damaged file must not hold a second command. */
const value = z.string().regex(/^[^;\r\n]*$/);
const schema = z.record(z.string(), z.object({ found: value, ours: value }));

type Changes = z.infer<typeof schema>;

/**
 * What a run has changed on one analyzer, kept in a file until it has been put back. After a crash, the next run puts
 * it back instead. A file that cannot be written or read costs only that.
 */
export class SettingsRecord {
  changes: Readonly<Changes> = {};
  private readonly store?: JsonStore<Changes>;

  constructor(folder: string | undefined, analyzer: string) {
    const name = createHash('sha256').update(analyzer).digest('hex').slice(0, 20);
    if (folder !== undefined) this.store = new JsonStore(join(folder, `${name}.json`), schema, {});
  }

  async load(): Promise<void> {
    this.changes = (await this.store?.read().catch(() => undefined)) ?? {};
  }

  add(name: string, change: Changes[string]): Promise<void> {
    return this.write({ ...this.changes, [name]: change });
  }

  async clear(): Promise<void> {
    if (Object.keys(this.changes).length > 0) await this.write({});
  }

  private async write(changes: Changes): Promise<void> {
    this.changes = changes;
    await this.store?.update(() => changes).catch(() => undefined);
  }
}
