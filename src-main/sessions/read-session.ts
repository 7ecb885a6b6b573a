import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { MAX_FILE_BYTES } from '../../shared/limits';
import { LabError } from '../../shared/problem';
import type { SessionRecord } from '../../shared/session/records';
import { type Session, sessionFrom, withRecords } from '../../shared/session/session';
import { fileError } from '../support/file-errors';
import { asRecord, parseHeader, parseRecord } from './parse-record';

const NEWLINE = 0x0a;
const LINES_PER_TURN = 500;
const IMPORT_PREFIX = '{"type":"import"';

export interface SessionFile {
  readonly session: Session;
  /** Up to the end of the last whole record. Anything after it is a torn line. */
  readonly wholeBytes: number;
  /** False if only the last record's line feed is missing. */
  readonly endsWithNewline: boolean;
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    if ((await stat(path)).size <= MAX_FILE_BYTES) return await readFile(path);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  throw new LabError(`${basename(path)} is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
}

/** `withImports: false` leaves out the imported patterns, which are most of a file. */
export async function readSessionFile(path: string, { withImports = true } = {}): Promise<SessionFile> {
  const bytes = await readBytes(path);
  const fileName = basename(path);
  const lineEnd = (from: number): number => {
    const found = bytes.indexOf(NEWLINE, from);
    return found < 0 ? bytes.length : found + 1;
  };
  let wholeBytes = lineEnd(0);
  const header = parseHeader(bytes.toString('utf8', 0, wholeBytes), fileName);
  const records: SessionRecord[] = [];
  for (let lineNumber = 2; wholeBytes < bytes.length; lineNumber++) {
    const end = lineEnd(wholeBytes);
    const line = bytes.toString('utf8', wholeBytes, end);
    if (line.trim() !== '' && (withImports || !line.startsWith(IMPORT_PREFIX))) {
      const record = end === bytes.length ? asRecord(line) : parseRecord(line, lineNumber, fileName);
      if (!record) break;
      records.push(record);
    }
    wholeBytes = end;
    // A long file must not hold up a running sweep.
    if (lineNumber % LINES_PER_TURN === 0) await setImmediate();
  }
  const session = withRecords(sessionFrom(header), records);
  return { session, wholeBytes, endsWithNewline: bytes[wholeBytes - 1] === NEWLINE };
}

export const readSession = async (path: string): Promise<Session> => (await readSessionFile(path)).session;
