import * as z from 'zod';
import { LabError } from '../../../shared/problem';
import { JsonStore } from '../../support/json-store';

const schema = z.object({ version: z.literal(1), levelLimitDbm: z.number().nullable() });

/** This PC's level limit. A bench can lower it, and nothing in a plan, a session or a profile can raise it. */
export class LevelLimit {
  private readonly store: JsonStore<z.infer<typeof schema>>;

  constructor(path: string) {
    this.store = new JsonStore(path, schema, { version: 1, levelLimitDbm: null });
  }

  async read(): Promise<number | null> {
    const damaged = (): never => {
      throw new LabError(`This PC’s level limit cannot be read from ${this.store.path}.`, 'Set the limit again.');
    };
    return (await this.store.read(damaged)).levelLimitDbm;
  }

  async set(levelLimitDbm: number | null): Promise<void> {
    await this.store.update(() => ({ version: 1, levelLimitDbm }));
  }

  async appliedTo<B extends { levelLimitDbm?: number }>(bench: B): Promise<B> {
    return { ...bench, levelLimitDbm: Math.min(bench.levelLimitDbm ?? Infinity, (await this.read()) ?? Infinity) };
  }
}
