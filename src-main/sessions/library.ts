import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { LibraryEntry, LibraryReplies, SessionEntry } from '../../shared/contract/library';
import { runsFromTop } from '../../shared/figures/marks';
import { hasLimits, type Verdict } from '../../shared/plan/limits-schema';
import { toProblem } from '../../shared/problem';
import { readingCurves } from '../../shared/session/curves';
import { SESSION_EXTENSION } from '../../shared/session/records';
import { isReconstructed, type Session, sessionFrom, withRecords } from '../../shared/session/session';
import { describeAim, describeArray, describeTaper } from '../../shared/session/wording';
import { fileError } from '../support/file-errors';
import { jsonObjectIn, RecordParser } from './parse-record';
import { readSession } from './read-session';

const END_BYTES = 8 * 1024;
const FILES_PER_TURN = 20;
const THUMBNAIL_POINTS = 360;

/** A closed session's entry needs only its first and last lines. Undefined if they do not settle it. */
function entryFromEnds(path: string): SessionEntry | undefined {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const buffer = Buffer.allocUnsafe(END_BYTES);
    const textAt = (at: number): string => buffer.toString('utf8', 0, readSync(descriptor, buffer, 0, END_BYTES, at));
    const head = textAt(0);
    const tail = textAt(Math.max(0, fstatSync(descriptor).size - END_BYTES)).trimEnd();
    const last = jsonObjectIn(tail.slice(tail.lastIndexOf('\n') + 1));
    if (!head.includes('\n') || last?.type !== 'status') return undefined;
    const parser = new RecordParser(head.slice(0, head.indexOf('\n')), basename(path));
    const status = parser.parse(last, 0);
    if (status?.type !== 'status') return undefined;
    const { virtual, fromResponses, verdict } = status;
    const session = { ...withRecords(sessionFrom(parser.header), [status]), virtual, fromResponses };
    return hasLimits(session.plan.limits) && !verdict ? undefined : entryOf(session, verdict);
  } catch {
    // Reading the whole file names the cause and its line.
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

function entryOf(session: Session, verdict?: Verdict): SessionEntry {
  const { id, label, startedAt, plan, virtual, status } = session;
  const drive = [
    plan.taper.kind !== 'uniform' && describeTaper(plan.taper),
    plan.steering && `steered to ${describeAim(plan.steering)}`,
  ];
  return {
    id,
    label,
    startedAt,
    frequencyHz: plan.frequencyHz,
    array: describeArray(plan.array),
    drive: drive.filter(Boolean).join(', '),
    fromTop: runsFromTop(plan.sweep),
    reconstructed: isReconstructed(session),
    method: plan.alignment.method,
    report: plan.report,
    virtual,
    status,
    verdict,
  };
}

/** Works out a verdict that a file's last line does not give. */
type Judge = (session: Session) => Promise<Verdict | undefined>;

async function libraryEntry(path: string, judge?: Judge): Promise<LibraryEntry> {
  const file = { path, fileName: basename(path) };
  const whole = async (): Promise<SessionEntry> => {
    const session = await readSession(path, { withImports: false });
    return entryOf(session, await judge?.(session));
  };
  try {
    return { ...file, ok: true, session: entryFromEnds(path) ?? (await whole()) };
  } catch (error) {
    return { ...file, ok: false, problem: toProblem(fileError(error, 'read', path)) };
  }
}

/** Newest first, then the files that cannot be read. There is no index, so a file copied in simply appears. */
export async function listSessions(folder: string, judge?: Judge): Promise<LibraryEntry[]> {
  await mkdir(folder, { recursive: true });
  const names = (await readdir(folder)).filter((name) => name.toLowerCase().endsWith(SESSION_EXTENSION));
  const entries: LibraryEntry[] = [];
  for (const name of names) {
    entries.push(await libraryEntry(join(folder, name), judge));
    if (entries.length % FILES_PER_TURN === 0) await setImmediate();
  }
  const startedAt = (entry: LibraryEntry): string => (entry.ok ? entry.session.startedAt : '');
  return entries.sort((a, b) => Number(startedAt(a) < startedAt(b)) - Number(startedAt(a) > startedAt(b)));
}

export async function sessionThumbnail(path: string): Promise<LibraryReplies['library:thumbnail']> {
  const session = await readSession(path, { withImports: false });
  const curve = readingCurves(session, { band: false }).find(({ kind }) => kind !== 'spots');
  if (!curve) return null;
  const stride = Math.ceil(curve.anglesDeg.length / THUMBNAIL_POINTS);
  const thinned = <T>(values: T[]): T[] => values.filter((_, i) => i % stride === 0);
  return { anglesDeg: thinned(curve.anglesDeg), levelsDb: thinned(curve.levelsDb) };
}
