import { join } from 'node:path';
import {
  outputsOf,
  type RfOutput,
  type RfStatus,
  rfProblem,
  type SafetyReport,
  stateAfter,
} from '../../../shared/bench/rf';
import type { LabState } from '../../../shared/contract/state';
import type { Setup } from '../../../shared/contract/workspace';
import { formatList } from '../../../shared/format';
import { MAX_GENERATORS } from '../../../shared/limits';
import { elementCount } from '../../../shared/plan/array-schema';
import { channelsOf, hasFiles, hasGenerators, hasPhaser } from '../../../shared/plan/bench-schema';
import { LabError, problemText, toProblem } from '../../../shared/problem';
import type { SessionRecord } from '../../../shared/session/records';
import type { Bench } from '../../instruments/bench-types';
import type { BenchOptions } from '../../instruments/connections';
import { type InstrumentBench, openBench, switchOffOutputs } from '../../instruments/open-bench';
import { ELEMENT_COUNT } from '../../instruments/phaser/board';
import { TrafficLog } from '../../instruments/traffic-log';
import { notify, type RunHooks } from '../../measurement/context';
import { Rig } from '../../measurement/rig/rig';
import type { AnyChamber } from '../../virtual-chamber/chamber';
import type { Timing } from '../../virtual-chamber/physics/options';
import { stateStore, withVirtualStates } from '../beamformer/state-store';
import type { Desktop } from '../desktop';
import type { RunningActivity } from './activity';
import { ACTIVITY_NAMES, BenchLock } from './bench-lock';
import { claimInstruments } from './instrument-lock';
import { LevelLimit } from './level-limit';
import { RfLedger } from './rf-ledger';
import { forceRfOff } from './rf-off';
import { VirtualBench } from './virtual-bench';

const REAL_BENCH_SETTLE_MS = 50;

/** Something that switches RF on. */
export interface RfJob<T> {
  /** Throws if these instruments must not be used. Nothing has been set yet. */
  admit?(bench: Bench): void;
  /** The session that takes its records, and how old that is. */
  readonly session?: { readonly elapsedS: number; append(record: SessionRecord): void };
  run(rig: Rig): Promise<T>;
}

function assertFits({ plan, bench }: Setup): void {
  const count = elementCount(plan.array);
  if (count > MAX_GENERATORS) {
    throw new LabError(
      `A measurement drives at most ${MAX_GENERATORS} elements, but the array has ${count}.`,
      'Measure it in parts.',
    );
  }
  if (hasPhaser(bench) && count !== ELEMENT_COUNT) {
    throw new LabError(
      `The Phaser has ${ELEMENT_COUNT} elements, but the array has ${count}.`,
      'Make the array a line of 8, 14 mm apart.',
    );
  }
  const channels = channelsOf(bench);
  if (channels && channels.length !== count) {
    const field = hasGenerators(bench) ? 'generators' : 'channels';
    throw new LabError(
      `The bench does not fit. bench.${field}: has ${channels.length} entries, but the array has ${count} elements.`,
    );
  }
}

function instrumentsOf(bench: InstrumentBench): { resource: string; gpibAdapter?: string }[] {
  if (hasPhaser(bench)) return Object.values(bench.phaser).map((resource) => ({ resource }));
  const others = hasGenerators(bench) ? [bench.receiver] : (channelsOf(bench) ?? []);
  return [...outputsOf(bench), ...others.map(({ resource }) => ({ resource, gpibAdapter: bench.gpibAdapter }))];
}

function noteUnrestored(report: SafetyReport, { session }: RfJob<unknown>): void {
  const left = report.flatMap(({ notRestored = [] }) => notRestored);
  if (!session || left.length === 0) return;
  const text = `The network analyzer is not as it was found. These could not be put back: ${formatList(left)}.`;
  try {
    notify({ record: (record) => session.append(record) }, 'warning', text);
  } catch {
    // A session that cannot be written fails with its closing record.
  }
}

/** The only way to instruments. It holds them against other users, and knows each output's RF state. */
export class BenchService {
  /** Set once a window has started. */
  watched = false;
  readonly lock: BenchLock;
  readonly ledger: RfLedger;
  readonly levelLimit: LevelLimit;
  readonly virtual: VirtualBench;
  readonly options: Required<Omit<BenchOptions, 'elementCount'>>;
  /** The app's own chamber ends with the process, so it needs no record. */
  private virtualRf: RfStatus[] = [];

  constructor(
    private readonly host: { dataFolder: string; name: string; desktop: Desktop; timing?: Timing },
    private readonly onChange: () => void,
  ) {
    this.lock = new BenchLock(onChange);
    this.ledger = new RfLedger(join(host.dataFolder, 'rf'), onChange);
    this.levelLimit = new LevelLimit(join(host.dataFolder, 'limits.json'));
    this.virtual = new VirtualBench(host.timing);
    this.options = {
      traffic: new TrafficLog(),
      profileFolders: [join(host.dataFolder, 'profiles')],
      recordFolder: join(host.dataFolder, 'analyzers'),
    };
  }

  get state(): LabState {
    return { activity: this.lock.activity?.view, rf: [...this.ledger.statuses, ...this.virtualRf] };
  }

  /** Runs `task` with the bench's instruments locked against other processes, and with this PC's level limit. */
  async withInstruments<T>(
    setup: Setup,
    activity: RunningActivity,
    task: (config: InstrumentBench, chamber?: AnyChamber) => Promise<T>,
  ): Promise<T> {
    assertFits(setup);
    const { plan } = setup;
    const chamber = setup.bench === 'virtual' ? await this.virtual.chamberFor(plan) : undefined;
    const bench = chamber ? withVirtualStates(chamber.bench, plan) : setup.bench;
    if (bench === 'virtual' || hasFiles(bench)) throw new LabError('A bench of files has no instruments.');
    if (chamber) return task(bench, chamber);
    // The Phaser only receives.
    const config = hasPhaser(bench) ? bench : await this.levelLimit.appliedTo(bench);
    const lock = await claimInstruments(
      instrumentsOf(bench).filter(({ resource }) => resource),
      {
        description: this.describe(ACTIVITY_NAMES[activity.view.kind]),
        onStopRequest: () => activity.stop(),
      },
    );
    if ('release' in lock) return task(config).finally(lock.release);
    throw new LabError(
      `${lock.taken} is in use by ${lock.description || 'another Array Factor Lab process, which does not answer'}.`,
      'Wait for that to end, or stop it. RF off works all the same.',
    );
  }

  /** Rejects if the job cannot begin. However it ends after that, RF is switched off and the links are closed. */
  withRf<T>(
    setup: Setup,
    activity: RunningActivity,
    job: RfJob<T>,
  ): Promise<{ value?: T; error?: unknown; safety: SafetyReport }> {
    return this.withInstruments(setup, activity, async (config, chamber) => {
      const outputs = outputsOf(config);
      const settle = async (report: SafetyReport): Promise<SafetyReport> => {
        this.virtualRf = [];
        if (!chamber) await this.ledger.settle(report);
        return report;
      };
      let bench: Bench | undefined;
      try {
        bench = await openBench(config, { ...this.options, elementCount: elementCount(setup.plan.array) });
        job.admit?.(bench);
        if (!chamber) await this.ledger.record(outputs);
      } catch (error) {
        const warning = rfProblem(await settle(await (bench?.close() ?? switchOffOutputs(outputs, this.options))));
        const { problem, remedy } = toProblem(error);
        throw new LabError(problem, `${remedy} ${warning ? problemText(warning) : ''}`.trim());
      }
      // At once, without waiting for an exchange that may be hanging.
      const { makeSafe } = bench;
      activity.signal.addEventListener('abort', makeSafe);
      const allowSleep = this.host.desktop.keepAwake();
      const states = stateStore(this.host.dataFolder, setup, config);
      const hooks = { ...this.hooks(activity, bench, outputs, job, chamber), states };
      const options = { settleMs: chamber ? 0 : REAL_BENCH_SETTLE_MS, elapsedS: job.session?.elapsedS };
      const ending = await Promise.resolve(bench)
        .then((opened) => job.run(new Rig(opened, setup.plan, hooks, options)))
        .then(
          (value) => ({ value }),
          (error: unknown) => ({ error }),
        );
      activity.signal.removeEventListener('abort', makeSafe);
      const safety = await settle(await bench.close().finally(allowSleep));
      noteUnrestored(safety, job);
      return { ...ending, safety };
    });
  }

  /** Stops whatever runs. With `recorded`, it also reaches every output that may have been left on. */
  rfOff(outputs: readonly RfOutput[], recorded: boolean): Promise<SafetyReport> {
    return this.lock.preempt(async () => {
      const damaged = recorded ? await this.ledger.refresh().catch((error) => [toProblem(error).problem]) : [];
      // Where both name an output, the record's settings count: they are known to have worked.
      const all = [...outputs, ...(recorded ? this.ledger.possiblyOn : [])];
      const report = await forceRfOff(all, this.ledger, { description: this.describe('RF off') }, this.options);
      if (damaged.length === 0) return report;
      const remedy = 'Check every front panel, then drop the record with aflab rf-off --forget.';
      throw new LabError(`RF may still be on: a record of it cannot be read (${damaged.join(', ')}).`, remedy);
    });
  }

  /** Switches off what may be on, but leaves another process's run alone. */
  shutdown(): Promise<SafetyReport> {
    this.lock.closed = true;
    return this.lock.preempt(async () => {
      await this.virtual.close();
      const holder = { description: this.describe('RF off') };
      const own: RfOutput[] = [];
      for (const output of this.ledger.possiblyOn) {
        const lock = await claimInstruments([output], holder);
        if ('taken' in lock) continue;
        lock.release();
        own.push(output);
      }
      return forceRfOff(own, this.ledger, holder, this.options);
    });
  }

  private describe(doing: string): string {
    return `${this.host.name} (process ${process.pid}), for ${doing}`;
  }

  private hooks(
    activity: RunningActivity,
    bench: Bench,
    outputs: RfOutput[],
    { session }: RfJob<unknown>,
    chamber?: AnyChamber,
  ): RunHooks {
    const note = (statuses: RfStatus[]): void => {
      if (chamber) this.virtualRf = statuses;
      else this.ledger.note(statuses);
      this.onChange();
    };
    return {
      signal: activity.signal,
      nowS: () => chamber?.clock.nowS() ?? performance.now() / 1000,
      record: (record) => session?.append(record),
      progress: (progress) => activity.progress(progress),
      waitWhilePaused: () => activity.waitWhilePaused(),
      beforeRfOn: () => note(outputs.map((output) => ({ output, state: 'on' }))),
      afterRfOff: async () =>
        note(
          (await bench.makeSafe()).map(({ output, result }) => ({
            output,
            state: stateAfter(result),
          })),
        ),
      ask: async (prompt) => {
        // A live trace needs the virtual cable on its element while the prompt is still open.
        if ('element' in prompt.cabling) chamber?.connect(prompt.cabling);
        const answer = await activity.ask(prompt);
        if (!('element' in prompt.cabling)) chamber?.connect(prompt.cabling);
        return answer;
      },
      showTrace: this.watched ? (trace) => activity.show({ trace }) : undefined,
    };
  }
}
