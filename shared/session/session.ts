import { type BandReadings, withBandRecords } from '../band/readings';
import type { BandResponses } from '../band/responses';
import { type BandView, bandView } from '../band/view';
import type { BeamformerStates } from '../beams/states';
import { type InstrumentSnapshot, isVirtual } from '../bench/status';
import type { Imported } from '../patterns/imported';
import type { BenchChoice } from '../plan/bench-schema';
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
  /** The one last used. */
  readonly bench: BenchChoice;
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
  /** Where `sessionAt` has gated a beamformer's `responses`: those that its single readings follow, echoes and all. */
  readonly ungatedResponses?: Responses;
  readonly states?: BeamformerStates;
  /** What a network analyzer read. */
  readonly band?: BandReadings;
  /** What that gives. Only `sessionAt` fills it in. */
  readonly bandResponses?: BandResponses;
  /** Its curve comes from the element responses alone, whatever the sweep's mode. */
  readonly fromResponses?: boolean;
  readonly points: readonly CutReading[];
  readonly spots: readonly CutReading[];
  readonly spotCheck?: SpotCheckRecord;
  readonly drift: readonly DriftRecord[];
  readonly notices: readonly NoticeRecord[];
  /** Of every role. */
  readonly readingCount: number;
  /** Of the last reading. */
  readonly elapsedS: number;
  readonly lastReading?: Pick<ReadingRecord, 'powerDbm' | 'angleDeg'>;
}

/** A session as the window holds it. Its readings and imports stay in the main process. */
export type SessionView = Omit<Session, 'imports' | 'points' | 'spots' | 'band' | 'bandResponses' | 'states'> & {
  readonly pointsRead: number;
  readonly band?: BandView;
};

export const viewOf = ({
  imports: _imports,
  spots: _spots,
  states: _states,
  points,
  band,
  bandResponses,
  ...rest
}: Session): SessionView => ({
  ...rest,
  pointsRead: points.length,
  // As planned, whatever frequency it is seen at.
  plan: bandResponses?.plan ?? rest.plan,
  band: band && bandView(band, rest.plan.frequencyHz, bandResponses),
});

export const isReconstructed = ({ plan, fromResponses }: Pick<Session, 'plan' | 'fromResponses'>): boolean =>
  fromResponses === true || plan.sweep.mode === 'fast';

/** Element responses from a finished run, unless spot readings have refuted them. */
export const trustedResponses = (
  session: Pick<Session, 'responses' | 'status' | 'spotCheck'>,
): Responses | undefined =>
  session.status === 'complete' && session.spotCheck?.agrees !== false ? session.responses : undefined;

export const labelOf = ({ name, operator = '', notes = '' }: Plan): SessionLabel => ({ name, operator, notes });

export const sessionFrom = ({ id, time, plan, bench, virtual }: HeaderRecord): Session => ({
  id,
  startedAt: time,
  plan,
  bench,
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
  elapsedS: 0,
});

type RecordOf<Type> = Extract<SessionRecord, { type: Type }>;

/** The session after more records, in time that is linear in their number. */
export function withRecords(session: Session, records: readonly SessionRecord[]): Session {
  const all = <Type extends SessionRecord['type']>(type: Type): RecordOf<Type>[] =>
    records.filter((record): record is RecordOf<Type> => record.type === type);
  const extended = <T>(known: readonly T[], added: T[]): readonly T[] =>
    added.length > 0 ? known.concat(added) : known;
  const readings = all('reading');
  const last = readings.at(-1);
  const inCut = (wanted: ReadingRecord['role']): CutReading[] =>
    readings.flatMap(({ role, index, powerDbm, phaseSigmaDeg = 0 }) =>
      role === wanted && index !== undefined ? [{ index, powerDbm, phaseSigmaDeg }] : [],
    );
  const { status, label, problem } = all('status').at(-1) ?? session;
  const band = withBandRecords(session.band, session.plan, records);
  const gate = all('gate').at(-1)?.gate;
  const { limits, report } = all('status').at(-1) ?? {};
  const revised = { ...(gate && { gate }), ...(limits && { limits }), ...(report && { report }) };
  return {
    ...session,
    ...(band && { band, fromResponses: band.selectedBy !== undefined }),
    ...(Object.keys(revised).length > 0 && { plan: { ...session.plan, ...revised } }),
    status,
    label,
    problem,
    virtual: session.virtual || all('instruments').some(({ instruments }) => isVirtual(instruments)),
    bench: all('bench').at(-1)?.bench ?? session.bench,
    instruments: all('instruments').at(-1)?.instruments ?? session.instruments,
    checks: all('checks').at(-1) ?? session.checks,
    alignment: all('alignment').at(-1) ?? session.alignment,
    responses: all('responses').at(-1) ?? session.responses,
    states: all('states').at(-1) ?? session.states,
    spotCheck: all('spot-check').at(-1) ?? session.spotCheck,
    imports: extended(
      session.imports,
      all('import').map(({ item }) => item),
    ),
    drift: extended(session.drift, all('drift')),
    notices: extended(session.notices, all('notice')),
    points: extended(session.points, inCut('point')),
    spots: extended(session.spots, inCut('spot')),
    readingCount: session.readingCount + readings.length,
    elapsedS: last?.elapsedS ?? session.elapsedS,
    lastReading: last ? { powerDbm: last.powerDbm, angleDeg: last.angleDeg } : session.lastReading,
  };
}
