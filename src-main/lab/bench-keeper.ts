import type { Activity, LabState } from '../../shared/contract/state';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import type { Plan } from '../../shared/plan/schema';
import { LabError } from '../../shared/problem';
import { benchRfOff } from '../instruments/identify-bench';
import type { Surroundings } from '../measurement/context';
import type { LiveBench } from '../measurement/run';
import { RunningActivity } from './activity';
import { type BenchAccess, BenchUnavailable } from './bench-access';
import type { Desktop } from './desktop';

const DOING: Readonly<Record<Activity['kind'], string>> = {
  identify: 'identifying the instruments',
  test: 'testing an instrument',
  check: 'a check',
  align: 'an alignment',
  'lead-lag': 'the lead-or-lag check',
  measure: 'a measurement',
};

/** Lets one activity use the bench at a time, and always knows whether RF may be on. */
export class BenchKeeper {
  private running?: { readonly activity: RunningActivity; readonly ended: Promise<unknown> };
  private live?: LiveBench;
  /** The bench whose RF is on, or could not be switched off. */
  private unsafe?: { readonly config: BenchConfig; readonly unreached: readonly string[] };
  private closed = false;

  constructor(
    readonly access: BenchAccess,
    private readonly desktop: Desktop,
    private readonly onState: (state: LabState) => void,
  ) {}

  get state(): LabState {
    const unreached = this.unsafe?.unreached ?? [];
    const rf = unreached.length > 0 ? 'unknown' : this.unsafe ? 'on' : 'off';
    return { activity: this.running?.activity.view, rf, unreached };
  }

  get activity(): RunningActivity | undefined {
    return this.running?.activity;
  }

  /** Claims the bench for `task`, or throws if it is in use. A brief look at the instruments is waited for. */
  async exclusively<T>(kind: Activity['kind'], task: (activity: RunningActivity) => Promise<T>): Promise<T> {
    while (this.running?.activity.view.kind === 'identify') await this.running.ended;
    if (this.closed) throw new LabError('The app is closing.');
    if (this.running) {
      throw new LabError(
        `The bench is busy with ${DOING[this.running.activity.view.kind]}.`,
        'Wait, or stop that first.',
      );
    }
    const activity = new RunningActivity(kind, () => this.announce());
    const result = Promise.resolve(activity)
      .then(task)
      .finally(() => {
        this.running = undefined;
        this.announce();
      });
    this.running = { activity, ended: result.catch(() => undefined) };
    this.announce();
    return result;
  }

  /** Opens the plan's bench for a task that may switch RF on. RF is off and the links are closed afterwards. */
  async withRf<T>(
    plan: Plan,
    activity: RunningActivity,
    task: (live: LiveBench, surroundings: Surroundings) => Promise<T>,
  ): Promise<T> {
    const live = await this.open(plan);
    const allowSleep = this.desktop.keepAwake();
    // The task may switch RF off itself, to record the outcome; a dead generator is not waited for twice.
    let switchedOff = false;
    const rfOff = async (): Promise<string[]> => {
      const unreached = await live.bench.rfOff();
      switchedOff = true;
      this.noteRf(live.config, false, unreached);
      return unreached;
    };
    this.live = live;
    try {
      return await task({ ...live, bench: { ...live.bench, rfOff } }, this.surroundings(plan, activity, live.config));
    } finally {
      if (!switchedOff) await rfOff();
      this.live = undefined;
      await live.bench.close();
      allowSleep();
    }
  }

  noteRf(config: BenchConfig, on: boolean, unreached: readonly string[] = []): void {
    const same = JSON.stringify(config) === JSON.stringify(this.unsafe?.config);
    if (on || unreached.length > 0) this.unsafe = { config, unreached };
    // Another bench being off says nothing about the one that was left on.
    else if (same || !this.unsafe) this.unsafe = undefined;
    this.announce();
  }

  /** Stops whatever runs. Reaches the bench that may be on, and `also`. Resolves to the generators not reached. */
  async rfOff(also?: BenchConfig): Promise<string[]> {
    const { running, live } = this;
    running?.activity.stop();
    // At once, without waiting for an exchange that may be hanging.
    await live?.bench.rfOff();
    await running?.ended;
    const configs = [this.unsafe?.config, also].filter((config) => config !== undefined);
    const done = new Set([JSON.stringify(live?.config)]);
    for (const config of configs) {
      if (done.has(JSON.stringify(config))) continue;
      done.add(JSON.stringify(config));
      this.noteRf(config, false, await benchRfOff(config, this.access.options));
    }
    return [...this.state.unreached];
  }

  async shutdown(): Promise<string[]> {
    this.closed = true;
    const unreached = await this.rfOff();
    await this.access.close();
    return unreached;
  }

  private async open(plan: Plan): Promise<LiveBench> {
    try {
      return await this.access.open(plan);
    } catch (error) {
      if (error instanceof BenchUnavailable && plan.bench !== 'virtual')
        this.noteRf(plan.bench, false, error.unreached);
      throw error;
    }
  }

  private surroundings(plan: Plan, activity: RunningActivity, config: BenchConfig): Surroundings {
    return {
      signal: activity.signal,
      progress: (progress) => activity.progress(progress),
      waitWhilePaused: () => activity.waitWhilePaused(),
      rfSwitched: (on) => this.noteRf(config, on),
      ask: async (prompt) => {
        await activity.ask(prompt);
        this.access.moveVirtualCables(plan, prompt.cabling);
      },
    };
  }

  private announce(): void {
    this.onState(this.state);
  }
}
