// The one path of a run, for the window, the browser and the command alike.
import { mkdir, rm } from 'node:fs/promises';
import { rfProblem, type SafetyReport } from '../../shared/bench/rf';
import type { ParsedRequest } from '../../shared/contract/contract';
import type { RunEnd } from '../../shared/contract/state';
import type { Setup } from '../../shared/contract/workspace';
import { wrap180 } from '../../shared/math/units';
import type { Imported } from '../../shared/patterns/imported';
import { type BenchChoice, type FileBench, hasFiles } from '../../shared/plan/bench-schema';
import type { Plan } from '../../shared/plan/schema';
import { LabError, toProblem } from '../../shared/problem';
import { SESSION_EXTENSION, type SessionRecord } from '../../shared/session/records';
import type { Session } from '../../shared/session/session';
import type { Bench } from '../instruments/bench-types';
import { InstrumentFault } from '../instruments/instrument';
import type { Aligner } from '../measurement/alignment/aligner';
import { realignTo } from '../measurement/alignment/realign';
import { notify, now, VoidAlignment } from '../measurement/context';
import { readElements } from '../measurement/elements/read-elements';
import { measure } from '../measurement/measure';
import { SessionWriter } from '../sessions/session-writer';
import { safeFileName, unusedPath } from '../support/file-names';
import { Thread } from '../support/thread';
import type { RunningActivity } from './bench/activity';
import type { Services } from './services';
import type { ElementFileJobs } from './workers/element-files.worker';

interface Run {
  readonly bench: BenchChoice;
  /** The file comes first: if it cannot be had, no instrument is touched. */
  openFile(): Promise<SessionWriter>;
  /** Once the bench is open. Resolves to an aligner that replaces the plan's, if any. */
  begin(writer: SessionWriter, setup: Setup): Promise<Aligner | undefined> | Aligner | undefined;
  /** A new file is removed again if the run never gets under way. */
  readonly isNew: boolean;
}

interface Ending {
  readonly error?: unknown;
  readonly safety: SafetyReport;
}

function assertSameKind({ virtual, instruments, label, band, readingCount }: Session, bench: Bench): void {
  if ((band || readingCount > 0) && band?.selectedBy !== bench.array.selectedBy) {
    throw new LabError(
      `“${label.name}” began with its elements selected in another way.`,
      'Name the bench that it was measured on.',
    );
  }
  if (virtual === bench.virtual || !(virtual || instruments.length > 0)) return;
  const kind = (isVirtual: boolean): string => (isVirtual ? 'the virtual chamber' : 'real instruments');
  throw new LabError(
    `“${label.name}” was measured with ${kind(virtual)}, so it cannot be continued with ${kind(bench.virtual)}.`,
    'A run never mixes virtual and real readings. Name the bench that it was measured on.',
  );
}

/** Readings from before the responses are known are kept only where resuming is the natural thing to do. */
const isWorthKeeping = (
  { responses, readingCount, fromResponses }: Session,
  stopped: boolean,
  error: unknown,
): boolean =>
  responses !== undefined || (readingCount > 0 && (fromResponses || stopped || error instanceof InstrumentFault));

async function execute(services: Services, activity: RunningActivity, run: Run, started: () => void): Promise<RunEnd> {
  const { benches, alignments, sessions, desktop } = services;
  const writer = await run.openFile();
  const before = writer.session;
  const setup = { plan: before.plan, bench: run.bench };
  const append = (record: SessionRecord): void => writer.append(record);
  let aligner: Aligner | undefined;
  let publishLast = async (): Promise<void> => {};
  const begin = async (): Promise<void> => {
    activity.show({ session: { id: before.id, path: writer.path } });
    publishLast = sessions.follow(writer);
    started();
    await alignments.noteTuning(setup);
    aligner = await run.begin(writer, setup);
  };
  const fromFiles = async (files: FileBench): Promise<Ending> => {
    if (before.instruments.length > 0)
      throw new LabError(`“${before.label.name}” began on instruments, so files cannot continue it.`);
    const records = await new Thread<ElementFileJobs>('element-files').run('readElementFiles', before.plan, files);
    await begin();
    for (const record of records) append(record);
    return { safety: [] };
  };
  const onInstruments = (): Promise<Ending> =>
    benches.withRf(setup, activity, {
      admit: (bench) => assertSameKind(before, bench),
      session: {
        append,
        elapsedS: run.isNew ? 0 : Math.max(before.elapsedS, (Date.now() - Date.parse(before.startedAt)) / 1000),
      },
      async run(rig) {
        await begin();
        if (rig.bench.array.selectedBy) await readElements(rig, before, services.switchPaths.of(setup));
        else await measure(rig, before, aligner);
      },
    });
  const ending = await (hasFiles(run.bench) ? fromFiles(run.bench) : onInstruments()).catch(async (error: unknown) => {
    await writer.close().catch(() => undefined);
    if (run.isNew) await rm(writer.path, { force: true });
    throw error;
  });

  const stopped = 'error' in ending && activity.signal.aborted;
  let error = stopped ? undefined : ending.error;
  const outcome = (): Pick<RunEnd, 'status' | 'problem'> =>
    error === undefined
      ? { status: stopped ? 'stopped' : 'complete' }
      : { status: 'interrupted', problem: toProblem(error) };
  // Without its closing record the file is simply unfinished, and can be resumed.
  const failed = (failure: unknown): void => {
    error ??= failure;
  };
  try {
    const warning = rfProblem(ending.safety);
    if (warning) notify({ record: append }, 'warning', warning.problem);
    writer.appendStatus({ ...outcome(), verdict: await sessions.verdictOf({ ...writer.session, ...outcome() }) });
  } catch (failure) {
    failed(failure);
  }
  await writer.close().catch(failed);
  await publishLast();

  const { alignment, responses } = writer.session;
  const kept = !run.isNew || isWorthKeeping(writer.session, stopped, error);
  if (kept) desktop.noteRecent(writer.path);
  else await rm(writer.path, { force: true }).catch(failed);
  if (error instanceof VoidAlignment && aligner) await alignments.markVoid(setup, error.message).catch(failed);
  if (alignment?.method === 'connectors' && responses && !aligner && !before.alignment) {
    // Failing to save it costs only another alignment.
    await alignments.save(setup, alignment, responses).catch(() => undefined);
  }
  return { id: before.id, path: kept ? writer.path : undefined, ...outcome(), safety: ending.safety };
}

/** Resolves once the bench is open, and rejects if the run cannot begin. How it ends is an event. */
function launch(services: Services, run: Run): Promise<null> {
  return new Promise((resolve, reject) => {
    const started = (): void => {
      resolve(null);
      services.emit({ type: 'library-changed' });
    };
    services.benches.lock
      .run('measure', (activity) => execute(services, activity, run, started))
      .then((end) => {
        started();
        services.emit({ type: 'run-ended', ...end });
      }, reject);
  });
}

async function createFile(
  services: Services,
  setup: Setup,
  imports: readonly Imported[],
  path?: string,
): Promise<SessionWriter> {
  const { libraryFolder, sessions } = services;
  const importLines = imports.length > 0 ? await sessions.files.run('importLines', imports) : [];
  if (path === undefined) await mkdir(libraryFolder, { recursive: true });
  const localDay = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  const inLibrary = (): string =>
    unusedPath(libraryFolder, safeFileName(`${localDay} ${setup.plan.name}`, SESSION_EXTENSION));
  return SessionWriter.create(path ?? inLibrary(), { ...setup, importLines }, libraryFolder);
}

export function startRun(services: Services, request: ParsedRequest<'run:start'>): Promise<null> {
  const { plan, bench, path, useSavedAlignment } = request;
  const imports = services.imports.items(request.imports);
  return launch(services, {
    bench,
    isNew: true,
    openFile: () => createFile(services, { plan, bench }, imports, path),
    begin: (_, setup) => (useSavedAlignment ? services.alignments.take(setup) : undefined),
  });
}

export function resumeRun(
  services: Services,
  { path, bench, useSavedAlignment }: ParsedRequest<'run:resume'>,
): Promise<null> {
  return launch(services, {
    bench,
    isNew: false,
    async openFile() {
      const writer = await SessionWriter.reopen(path, services.libraryFolder);
      if (writer.session.status !== 'complete') return writer;
      await writer.close();
      throw new LabError(`“${writer.session.label.name}” is complete already.`);
    },
    begin(writer, setup) {
      writer.append({ type: 'bench', time: now(), bench });
      if (writer.session.status !== 'unfinished') writer.appendStatus({ status: 'unfinished' });
      return useSavedAlignment && !writer.session.alignment ? services.alignments.take(setup) : undefined;
    },
  });
}

/** Measures a session's plan again with its diagnosis applied, realigned to its responses as they become. */
export async function correctRun(services: Services, { path, bench }: ParsedRequest<'run:correct'>): Promise<Plan> {
  const session = await services.sessions.read(path, true);
  const { alignment, responses, label } = session;
  if (session.band?.selectedBy) {
    throw new LabError(
      'These elements were read one at a time, so there is no drive to correct.',
      'Export the corrections, and apply them in the array’s own feed.',
    );
  }
  const corrections = (await services.curveThread.run('diagnose', session))?.corrections;
  if (!corrections || !alignment || !responses) {
    throw new LabError(
      'This session has no element errors to correct.',
      'Measure with an alignment at the connectors.',
    );
  }
  const plan: Plan = {
    ...session.plan,
    ...label,
    name: `${label.name.replace(/, corrected$/, '')}, corrected`,
    corrections,
  };
  const elements = responses.elements.map((element, n) => {
    const addedDeg = corrections[n].phaseDeg - (session.plan.corrections?.[n].phaseDeg ?? 0);
    return element && { ...element, phaseDeg: wrap180(element.phaseDeg + addedDeg) };
  });
  await launch(services, {
    bench,
    isNew: true,
    openFile: () => createFile(services, { plan, bench }, session.imports),
    begin(writer) {
      const text = `The corrections come from “${label.name}”, and the generators are realigned to its element responses.`;
      notify({ record: (record) => writer.append(record) }, 'info', text);
      return realignTo(alignment, { ...responses, elements });
    },
  });
  return plan;
}
