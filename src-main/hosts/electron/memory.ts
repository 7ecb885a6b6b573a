import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { toProblem } from '../../../shared/problem';
import { writeAtomically } from '../../support/write-atomically';

const rememberedSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional().catch(undefined),
  maximized: z.boolean().catch(false),
  /** Newest first. */
  recent: z.array(z.string()).catch([]),
  /** The folder last used, for each kind of dialog. */
  folders: z.record(z.string(), z.string()).catch({}),
});
type Remembered = z.infer<typeof rememberedSchema>;

function read(path: string): Remembered {
  try {
    return rememberedSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return rememberedSchema.parse({});
  }
}

/** What the desktop app remembers between launches. None of it is worth stopping for if it is lost. */
export class Memory {
  private readonly path: string;
  private remembered: Remembered;
  private writing: Promise<void> = Promise.resolve();

  constructor(dataFolder: string) {
    this.path = join(dataFolder, 'desktop.json');
    this.remembered = read(this.path);
  }

  get now(): Readonly<Remembered> {
    return this.remembered;
  }

  /** Resolves once this change and all before it are on disk. */
  update(change: Partial<Remembered>): Promise<void> {
    this.remembered = { ...this.remembered, ...change };
    this.writing = this.writing
      .then(() => writeAtomically(this.path, JSON.stringify(this.remembered, null, 2)))
      .catch((error: unknown) => console.error(toProblem(error).problem));
    return this.writing;
  }
}
