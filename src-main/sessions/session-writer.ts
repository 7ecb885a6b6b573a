import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { latestOnly } from '../../shared/async';
import { stringifyJson } from '../../shared/json';
import type { Imported } from '../../shared/patterns/imported';
import type { BenchChoice } from '../../shared/plan/bench-schema';
import type { Plan } from '../../shared/plan/schema';
import {
  type HeaderRecord,
  SESSION_FORMAT,
  SESSION_VERSION,
  type SessionRecord,
  type StatusRecord,
} from '../../shared/session/records';
import { type Session, sessionFrom, withRecords } from '../../shared/session/session';
import { fileError } from '../support/file-errors';
import { AppendFile } from './append-file';
import { readSessionFile } from './read-session';
import { toVersion1 } from './version-1';

const lineOf = (record: object): string => `${stringifyJson(record)}\n`;

/** Slow for large patterns, so it is done apart from creating the file. */
export const importLines = (imports: readonly Imported[]): Uint8Array[] =>
  imports.map((item) => Buffer.from(lineOf({ type: 'import', item })));

export interface NewSession {
  readonly plan: Plan;
  readonly bench: BenchChoice;
  readonly importLines?: readonly Uint8Array[];
}

/**
 * Appends to a session file. A reading is announced only after a flush, so a power cut loses nothing that was shown.
 * Flushes run beside the sweep and never pace it.
 */
export class SessionWriter {
  /** Hears of the session as far as it is on disk. */
  onFlushed: (session: Session) => void = () => {};
  private unfolded: SessionRecord[] = [];
  private readonly flushLatest = latestOnly<void>(() => this.flush());
  private flushFailure?: unknown;

  private constructor(
    private readonly file: AppendFile,
    private folded: Session,
    private readonly version: number,
  ) {}

  /** Never overwrites a file. `fallbackFolder` takes the session if its own folder is lost during the run. */
  static async create(
    path: string,
    { plan, bench, importLines = [] }: NewSession,
    fallbackFolder: string,
  ): Promise<SessionWriter> {
    const header: HeaderRecord = {
      type: 'header',
      format: SESSION_FORMAT,
      version: SESSION_VERSION,
      id: randomUUID(),
      time: new Date().toISOString(),
      virtual: bench === 'virtual',
      plan,
      bench,
    };
    try {
      const file = await AppendFile.create(path, [Buffer.from(lineOf(header)), ...importLines], fallbackFolder);
      return new SessionWriter(file, sessionFrom(header), SESSION_VERSION);
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  }

  /** A file that cannot be read is left as it is. */
  static async reopen(path: string, fallbackFolder: string): Promise<SessionWriter> {
    let file: AppendFile | undefined;
    try {
      file = await AppendFile.reopen(path, fallbackFolder);
      const { session, version, wholeLines } = await readSessionFile(path, { withImports: false });
      file.adopt(wholeLines);
      return new SessionWriter(file, session, version);
    } catch (error) {
      await file?.close();
      throw fileError(error, 'write', path);
    }
  }

  /** Changes if another program takes the name. */
  get path(): string {
    return this.file.path;
  }

  /** Without its imports. */
  get session(): Session {
    if (this.unfolded.length > 0) this.folded = withRecords(this.folded, this.unfolded.splice(0));
    return this.folded;
  }

  append(record: SessionRecord): void {
    if (this.flushFailure) throw this.flushFailure;
    this.file.append(lineOf(this.version === 1 ? toVersion1(record) : record));
    this.unfolded.push(record);
    void this.flushLatest();
  }

  /** Restates what it does not change, but for the verdict, which holds only where it is given. */
  appendStatus(changes: Partial<Omit<StatusRecord, 'type' | 'time'>>): void {
    const { status, label, virtual, problem, fromResponses, plan } = this.session;
    const kept = { status, label, virtual, fromResponses, limits: plan.limits, report: plan.report };
    const cause = changes.status === undefined ? problem : undefined;
    this.append({ type: 'status', time: new Date().toISOString(), ...kept, problem: cause, ...changes });
  }

  /** Rejects if the last records could not be flushed. */
  async close(): Promise<void> {
    await this.flushLatest();
    await this.file.close();
    if (this.flushFailure) throw this.flushFailure;
  }

  private async flush(): Promise<void> {
    const { session, path } = this;
    try {
      if (await this.file.sync()) {
        const text = `Another program replaced, changed or removed ${basename(path)}. The whole run is now in ${this.path}.`;
        this.append({ type: 'notice', time: new Date().toISOString(), severity: 'info', text });
      }
    } catch (error) {
      this.flushFailure ??= fileError(error, 'write', path);
    }
    if (!this.flushFailure) this.onFlushed(session);
  }
}
