import { randomUUID } from 'node:crypto';
import { closeSync, constants, fdatasync, fstatSync, openSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { stringifyJson } from '../../shared/json';
import type { Imported } from '../../shared/patterns/imported';
import { type Plan, pointCount } from '../../shared/plan/schema';
import { LabError } from '../../shared/problem';
import {
  type HeaderRecord,
  SESSION_FORMAT,
  SESSION_VERSION,
  type SessionRecord,
  type StatusRecord,
} from '../../shared/session/records';
import { type Session, sessionFrom, withRecords } from '../../shared/session/session';
import { fileError } from '../support/file-errors';
import { lockFile } from './file-lock';
import { readSessionFile } from './read-session';

/** Hears of records once they are on disk. `from` is how many the file had before them. */
export type RecordListener = (from: number, records: SessionRecord[]) => void;

/** One point of so dense a cut is under a pixel, and redrawing for each would keep the window busy. */
const DENSE = { points: 3600, restMs: 200 };

interface OpenFile {
  readonly path: string;
  readonly descriptor: number;
  release(): void;
}

async function openLocked(path: string, flags: string | number): Promise<OpenFile> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, flags);
    const opened = descriptor;
    const unlock = await lockFile(opened, path);
    const release = (): void => {
      closeSync(opened);
      unlock();
    };
    return { path, descriptor, release };
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw fileError(error, 'write', path);
  }
}

/**
 * Appends to a session file. Each record is written at once, so a kill loses nothing. Listeners hear of it only
 * after a flush, so a power cut loses nothing that was shown. Flushes run beside the sweep and never pace it.
 */
export class SessionWriter {
  private unfolded: SessionRecord[] = [];
  private unannounced: SessionRecord[] = [];
  private flushing?: Promise<void>;
  private closing?: Promise<void>;
  private flushFailure?: unknown;

  private constructor(
    private readonly file: OpenFile,
    private folded: Session,
    private sizeBytes: number,
    private announcedCount: number,
    private readonly listener: RecordListener,
  ) {}

  /** Never overwrites a file. */
  static async create(
    path: string,
    { plan, imports }: { plan: Plan; imports: readonly Imported[] },
    listener: RecordListener = () => {},
  ): Promise<SessionWriter> {
    const header: HeaderRecord = {
      type: 'header',
      format: SESSION_FORMAT,
      version: SESSION_VERSION,
      id: randomUUID(),
      time: new Date().toISOString(),
      virtual: plan.bench === 'virtual',
      plan,
    };
    const writer = new SessionWriter(await openLocked(path, 'ax'), sessionFrom(header), 0, 0, listener);
    try {
      writer.store(header);
      for (const item of imports) writer.append({ type: 'import', item });
    } catch (error) {
      await writer.close();
      rmSync(path, { force: true });
      throw error;
    }
    return writer;
  }

  /** Drops a torn last line. A file that cannot be read is left as it is. */
  static async reopen(path: string, listener: RecordListener = () => {}): Promise<SessionWriter> {
    const file = await openLocked(path, constants.O_RDWR | constants.O_APPEND);
    try {
      const { session, wholeBytes, endsWithNewline } = await readSessionFile(path);
      const writer = new SessionWriter(file, session, wholeBytes, session.recordCount, listener);
      if (fstatSync(file.descriptor).size > wholeBytes) truncateSync(path, wholeBytes);
      if (!endsWithNewline) writer.writeText('\n');
      return writer;
    } catch (error) {
      file.release();
      throw fileError(error, 'write', path);
    }
  }

  get path(): string {
    return this.file.path;
  }

  get session(): Session {
    this.folded = withRecords(this.folded, this.unfolded);
    this.unfolded = [];
    return this.folded;
  }

  append(record: SessionRecord): void {
    this.store(record);
    this.unfolded.push(record);
  }

  /** Changes the status or the label, and restates the rest. */
  appendStatus(changes: Partial<Pick<StatusRecord, 'status' | 'label' | 'problem'>>): void {
    const { status, label, virtual, problem } = this.session;
    const kept = changes.status === undefined ? problem : undefined;
    this.append({ type: 'status', time: new Date().toISOString(), status, label, virtual, problem: kept, ...changes });
  }

  /** Waits for the last flush. May be called more than once. */
  close(): Promise<void> {
    this.closing ??= Promise.resolve(this.flushing).then(() => this.file.release());
    return this.closing;
  }

  private store(record: SessionRecord): void {
    if (this.flushFailure) throw this.flushFailure;
    this.writeText(`${stringifyJson(record)}\n`);
    this.unannounced.push(record);
    this.flushing ??= this.flush();
  }

  private writeText(text: string): void {
    const { descriptor, path } = this.file;
    // The lock does not reach another PC on a shared drive.
    if (fstatSync(descriptor).size !== this.sizeBytes) {
      throw new LabError(`${basename(path)} was changed by another program during the run.`, 'Close that program.');
    }
    try {
      writeFileSync(descriptor, text);
    } catch (error) {
      // A later, shorter record may still fit, and must not follow half a line.
      truncateSync(path, this.sizeBytes);
      throw fileError(error, 'write', path);
    }
    this.sizeBytes += Buffer.byteLength(text);
  }

  private async flush(): Promise<void> {
    try {
      while (this.unannounced.length > 0) {
        const records = this.unannounced;
        this.unannounced = [];
        await promisify(fdatasync)(this.file.descriptor);
        this.listener(this.announcedCount, records);
        this.announcedCount += records.length;
        if (pointCount(this.folded.plan.sweep) > DENSE.points) await setTimeout(DENSE.restMs);
      }
    } catch (error) {
      this.flushFailure = fileError(error, 'write', this.file.path);
    }
    this.flushing = undefined;
  }
}
