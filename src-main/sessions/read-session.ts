import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { sessionAt } from '../../shared/band/at-frequency';
import { MAX_FILE_BYTES } from '../../shared/limits';
import type { Gate } from '../../shared/plan/schema';
import type { SessionRecord } from '../../shared/session/records';
import { type Session, sessionFrom, withRecords } from '../../shared/session/session';
import { readWholeFile } from '../support/read-file';
import { jsonObjectIn, RecordParser } from './parse-record';

const LINES_PER_TURN = 500;
const IMPORT_PREFIX = '{"type":"import"';

export interface SessionFile {
  readonly session: Session;
  readonly version: number;
  /** The file less a torn line: one that has no line feed and breaks off before its JSON ends. */
  readonly wholeLines: Buffer;
}

/** `withImports: false` leaves out the imported patterns, which are most of a file. */
export async function readSessionFile(path: string, { withImports = true } = {}): Promise<SessionFile> {
  const bytes = await readWholeFile(path, MAX_FILE_BYTES);
  const lineEnd = (from: number): number => bytes.indexOf('\n', from) + 1 || bytes.length;
  let at = lineEnd(0);
  const parser = new RecordParser(bytes.toString('utf8', 0, at), basename(path));
  const records: SessionRecord[] = [];
  for (let lineNumber = 2; at < bytes.length; lineNumber++) {
    const end = lineEnd(at);
    const terminated = bytes.toString('latin1', end - 1, end) === '\n';
    const skipped =
      !withImports && terminated && bytes.toString('latin1', at, at + IMPORT_PREFIX.length) === IMPORT_PREFIX;
    const line = skipped ? '' : bytes.toString('utf8', at, end);
    if (line.trim() !== '') {
      const stored = jsonObjectIn(line);
      if (!stored && !terminated) break;
      const record = parser.parse(stored, lineNumber);
      if (record) records.push(record);
    }
    at = end;
    // A long file must not hold up a running sweep.
    if (lineNumber % LINES_PER_TURN === 0) await setImmediate();
  }
  const session = withRecords(sessionFrom(parser.header), records);
  return { session, version: parser.version, wholeLines: bytes.subarray(0, at) };
}

export interface ReadOptions {
  readonly withImports?: boolean;
  /** For a session with a band. By default the plan's frequency, and the session's own gate. */
  readonly frequencyHz?: number;
  readonly gate?: Gate;
}

export async function readSession(path: string, { frequencyHz, gate, ...options }: ReadOptions = {}): Promise<Session> {
  const { session } = await readSessionFile(path, options);
  return sessionAt(gate ? { ...session, plan: { ...session.plan, gate } } : session, frequencyHz);
}
