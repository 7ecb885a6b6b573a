import type { InstrumentSnapshot } from '../bench/status';
import type { Imported } from '../patterns/imported';
import type { Plan } from '../plan/schema';
import type { Problem } from '../problem';
import type {
  AlignmentResult,
  CheckReport,
  DriftRecord,
  HeaderRecord,
  NoticeRecord,
  ReadingRecord,
  Responses,
  SessionLabel,
  SessionRecord,
  SessionStatus,
  SpotCheckRecord,
} from './records';

export interface CutReading {
  /** Into the sweep's angles. */
  readonly index: number;
  readonly powerDbm: number;
  readonly phaseSigmaDeg: number;
}

/** A session file's records, folded. Every curve and figure is a pure function of this. */
export interface Session {
  readonly id: string;
  readonly startedAt: string;
  readonly plan: Plan;
  readonly label: SessionLabel;
  readonly virtual: boolean;
  readonly status: SessionStatus;
  /** Why it was interrupted. */
  readonly problem?: Problem;
  readonly imports: readonly Imported[];
  readonly instruments: readonly InstrumentSnapshot[];
  readonly checks?: CheckReport;
  readonly alignment?: AlignmentResult;
  readonly responses?: Responses;
  readonly points: readonly CutReading[];
  readonly spots: readonly CutReading[];
  readonly spotCheck?: SpotCheckRecord;
  readonly drift: readonly DriftRecord[];
  readonly notices: readonly NoticeRecord[];
  /** Of every role. */
  readonly readingCount: number;
  readonly recordCount: number;
}

export const labelOf = ({ name, operator = '', notes = '' }: Plan): SessionLabel => ({ name, operator, notes });

export const sessionFrom = ({ id, time, plan, virtual }: HeaderRecord): Session => ({
  id,
  startedAt: time,
  plan,
  label: labelOf(plan),
  virtual,
  status: 'unfinished',
  imports: [],
  instruments: [],
  points: [],
  spots: [],
  drift: [],
  notices: [],
  readingCount: 0,
  recordCount: 1,
});

function withRecord(session: Session, record: Exclude<SessionRecord, ReadingRecord>): Session {
  switch (record.type) {
    case 'header':
      return session;
    case 'import':
      return { ...session, imports: [...session.imports, record.item] };
    case 'instruments': {
      // `aflab chamber` can be named in a plan like any real bench.
      const virtual = session.virtual || record.instruments.some(({ identity }) => identity.includes('VIRTUAL'));
      return { ...session, instruments: record.instruments, virtual };
    }
    case 'checks':
      return { ...session, checks: record };
    case 'alignment':
      return { ...session, alignment: record };
    case 'responses':
      return { ...session, responses: record };
    case 'drift':
      return { ...session, drift: [...session.drift, record] };
    case 'notice':
      return { ...session, notices: [...session.notices, record] };
    case 'spot-check':
      return { ...session, spotCheck: record };
    case 'status':
      return { ...session, status: record.status, label: record.label, problem: record.problem };
  }
}

/** The session after more records. Fields that they leave alone keep their identity, so that views can memoise. */
export function withRecords(session: Session, records: readonly SessionRecord[]): Session {
  const readings = records.filter((record) => record.type === 'reading');
  const extended = (known: readonly CutReading[], wanted: ReadingRecord['role']): readonly CutReading[] => {
    const added = readings.flatMap(({ role, index, powerDbm, phaseSigmaDeg = 0 }) =>
      role === wanted && index !== undefined ? [{ index, powerDbm, phaseSigmaDeg }] : [],
    );
    return added.length > 0 ? known.concat(added) : known;
  };
  return {
    ...records.filter((record) => record.type !== 'reading').reduce(withRecord, session),
    points: extended(session.points, 'point'),
    spots: extended(session.spots, 'spot'),
    readingCount: session.readingCount + readings.length,
    recordCount: session.recordCount + records.length,
  };
}
