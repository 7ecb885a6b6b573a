import * as z from 'zod';
import { parseJson } from '../../shared/json';
import { LabError } from '../../shared/problem';
import {
  type HeaderRecord,
  recordSchema,
  SESSION_FORMAT,
  SESSION_VERSION,
  type SessionRecord,
} from '../../shared/session/records';
import { fieldIssues } from '../../shared/validation';

const UNTOUCHED = 'The file has not been changed.';
const stampSchema = z.object({ format: z.literal(SESSION_FORMAT), version: z.number() });

function tryParse(line: string): unknown {
  try {
    return parseJson(line);
  } catch {
    return undefined;
  }
}

export function asRecord(line: string): SessionRecord | undefined {
  return recordSchema.safeParse(tryParse(line)).data;
}

export function parseRecord(line: string, lineNumber: number, fileName: string): SessionRecord {
  const value = tryParse(line);
  const result = recordSchema.safeParse(value);
  if (result.success) return result.data;
  const [{ field, message }] = fieldIssues(result.error);
  const cause = value === undefined ? 'it is not JSON' : `${field} ${message}`.trim();
  throw new LabError(`${fileName} is damaged at line ${lineNumber}: ${cause}.`, `${UNTOUCHED} Restore it from a copy.`);
}

export function parseHeader(firstLine: string, fileName: string): HeaderRecord {
  // An editor may have added a byte-order mark.
  const line = firstLine.replace(/^\uFEFF/, '');
  const stamp = stampSchema.safeParse(tryParse(line)).data;
  if (stamp && stamp.version > SESSION_VERSION) {
    throw new LabError(
      `${fileName} is a version ${stamp.version} session, from a newer release; this one reads up to version ${SESSION_VERSION}.`,
      `${UNTOUCHED} Update Array Factor Lab to open it.`,
    );
  }
  const record = stamp || line.includes(SESSION_FORMAT) ? parseRecord(line, 1, fileName) : undefined;
  if (record?.type === 'header') return record;
  const cause = line.trim() === '' ? 'it is empty' : 'its first line is not a session header';
  throw new LabError(`${fileName} is not an Array Factor Lab session: ${cause}.`, UNTOUCHED);
}
