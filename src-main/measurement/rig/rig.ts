import { setImmediate, setTimeout } from 'node:timers/promises';
import { type ArrayElement, arrayElements } from '../../../shared/array/elements';
import { nearestIndex } from '../../../shared/band/frequencies';
import { complexMean } from '../../../shared/math/complex';
import { circularMeanDeg, mean } from '../../../shared/math/statistics';
import { dbToField, dbToPower, powerToDb } from '../../../shared/math/units';
import type { Plan } from '../../../shared/plan/schema';
import type { ReadingRecord } from '../../../shared/session/records';
import type { ArrayState, Bench, ElementControl, ReceiverValue, Weight } from '../../instruments/bench-types';
import { onEach } from '../../instruments/instrument';
import { notify, now, RunError, type RunHooks } from '../context';
import type { Moment } from '../estimation/estimate';
import { Solver } from '../estimation/solver';
import { BenchClock } from './bench-clock';
import { driveWeights } from './levels';
import { type Recovery, withRetries } from './retry';

const INTERFERENCE_OUTLIERS = 4;

/** A driven element. Every list in the measuring code has one entry per channel. */
export interface Channel extends ArrayElement, ElementControl {
  /** Of the element, from 0. */
  readonly index: number;
}

export interface Reading {
  /** Readings before this one in this run. */
  readonly readingIndex: number;
  readonly moment: Moment;
  readonly time: string;
  /** As applied, in the sign that the generators were given. */
  readonly weights: readonly Weight[];
  readonly codes: ArrayState['codes'];
  readonly value: ReceiverValue;
  /** At the plan's frequency. */
  readonly powerDbm: number;
}

export interface RigOptions {
  /** An extra wait after the array reports done, where the plan gives none. */
  readonly settleMs?: number;
  /** How old the session is already. */
  readonly elapsedS?: number;
}

/** Powers are averaged linearly, and phases by their fields. */
function averaged(sweeps: readonly ReceiverValue[]): ReceiverValue {
  const [first] = sweeps;
  const powersAt = (k: number): number[] => sweeps.map(({ powersDbm }) => powersDbm[k]);
  const phasesAt = (k: number): number[] => sweeps.map(({ phasesDeg }) => phasesDeg?.[k] ?? 0);
  return {
    powersDbm: first.powersDbm.map((_, k) => powerToDb(mean(powersAt(k).map(dbToPower)))),
    phasesDeg: first.phasesDeg?.map((_, k) => circularMeanDeg(phasesAt(k), powersAt(k).map(dbToField))),
    halves: first.halves?.map((_, k) => complexMean(sweeps.flatMap(({ halves }) => halves?.[k] ?? []))),
  };
}

/** The bench as the procedures see it: set weights, wait, read, and try again after a fault. */
export class Rig {
  readonly channels: readonly Channel[];
  readonly solver: Solver;
  readonly clock: BenchClock;
  /** Those that each reading holds. */
  frequenciesHz: readonly number[];
  /** Those that the session has already, where a network analyzer's run is continued. */
  earlierFrequenciesHz?: Float64Array;
  /** Of the next reading. */
  readingIndex = 0;
  /** Each fault of a generator, in order. `certain`: it is known to have lost its phase. */
  readonly disturbances: { readonly readingIndex: number; readonly label: string; readonly certain: boolean }[] = [];
  private readonly settleMs: number;
  private outliers = 0;
  private levelOffsetsDb: readonly number[];
  private drive: Weight[];
  private selected: readonly boolean[];
  private applied?: { readonly phasesDeg: readonly number[]; readonly state: ArrayState };
  private settledAtMs = 0;

  constructor(
    readonly bench: Pick<Bench, 'source' | 'array' | 'receiver' | 'networkAnalyzer' | 'snapshot'>,
    readonly plan: Plan,
    readonly hooks: RunHooks,
    { settleMs = 0, elapsedS = 0 }: RigOptions = {},
  ) {
    this.channels = arrayElements(plan).flatMap((element, index) => {
      const { label, setsLevel, switchesRf, phaseStepDeg } = bench.array.elements[index];
      return element.amplitude > 0 ? [{ ...element, index, label, setsLevel, switchesRf, phaseStepDeg }] : [];
    });
    if (this.channels.length < 2) {
      throw new RunError('An array factor needs at least two driven elements.', 'Add an element to the array.');
    }
    this.frequenciesHz = [plan.frequencyHz];
    this.solver = new Solver(hooks.signal);
    this.selected = this.channels.map(() => true);
    this.levelOffsetsDb = this.channels.map(() => 0);
    this.drive = driveWeights(plan);
    this.settleMs = plan.sweep.settleMs ?? settleMs;
    this.clock = new BenchClock(() => hooks.nowS(), elapsedS);
  }

  get canSwitchEach(): boolean {
    return this.channels.every(({ switchesRf }) => switchesRf);
  }

  /** The index of the frequency that is nearest to the plan's. */
  get centre(): number {
    return nearestIndex(this.frequenciesHz, this.plan.frequencyHz);
  }

  get offsetsDb(): readonly number[] {
    return this.levelOffsetsDb;
  }

  /** They take effect with the next reading. Throws if the bench does not allow them. */
  setOffsetsDb(offsetsDb: readonly number[]): void {
    const drive = driveWeights(this.plan, this.perElement(offsetsDb, 0));
    this.bench.array.assertAllowed(this.bench.array.nearest(drive));
    [this.drive, this.levelOffsetsDb, this.applied] = [drive, offsetsDb, undefined];
  }

  /** Runs the bench's I/O, again after any fault. */
  retrying<T>(attempt: () => Promise<T>): Promise<T> {
    return withRetries(attempt, this.hooks.signal, (recovery) => this.afterRecovery(recovery));
  }

  /** Leaves alone those that are as wanted already. */
  async setRf(wanted: (channel: number) => boolean): Promise<void> {
    const phasesDeg = this.applied?.phasesDeg ?? this.channels.map(() => 0);
    this.selected = this.channels.map((_, i) => wanted(i));
    const anyOn = this.selected.includes(true);
    if (anyOn) this.hooks.beforeRfOn();
    await this.retrying(async () => {
      await this.apply(phasesDeg);
      await this.bench.source.setRf(anyOn);
    });
    this.settledAtMs = performance.now() + this.settleMs;
    if (!anyOn) await this.hooks.afterRfOff();
  }

  /**
   * One reading, from sweeps begun after the array has settled. It counts only once the generators have shown that
   * they are still locked; given `nextDeg`, the message that asks them also sets the next phases.
   */
  read(phasesDeg: readonly number[], nextDeg: readonly number[] = phasesDeg): Promise<Reading> {
    return this.readBetween(
      async () => this.stateIfApplied(phasesDeg) ?? this.apply(phasesDeg),
      () => this.apply(nextDeg),
    );
  }

  /** The same for a beamformer, which `load` puts into `state`. Called again, it only checks the source. */
  readState(state: ArrayState, load: () => Promise<void>): Promise<Reading> {
    const set = async (): Promise<ArrayState> => {
      this.applied = undefined;
      await load();
      this.settledAtMs = performance.now() + this.settleMs;
      return state;
    };
    return this.readBetween(set, load);
  }

  private async readBetween(set: () => Promise<ArrayState>, confirm: () => Promise<unknown>): Promise<Reading> {
    // Lets a stop request in, even when no instrument ever has to be waited for.
    await setImmediate();
    const reading = await this.retrying(async () => {
      const { weights, codes } = await set();
      const value = await this.readSettled();
      const [time, moment] = [now(), this.clock.stamp()];
      await confirm();
      // A stop switches RF off at once, perhaps during this very sweep.
      this.hooks.signal.throwIfAborted();
      const byChannel = <T>(list: readonly T[]): T[] => this.channels.map(({ index }) => list[index]);
      return { time, moment, weights: byChannel(weights), codes: byChannel(codes), value };
    });
    return { ...reading, readingIndex: this.readingIndex++, powerDbm: reading.value.powersDbm[this.centre] };
  }

  /** Reads at each set of phases in turn, and records each reading. */
  async readEach(
    settingsDeg: readonly (readonly number[])[],
    role: 'setup' | 'drift',
    stage?: string,
  ): Promise<Reading[]> {
    const readings: Reading[] = [];
    for (const [i, phasesDeg] of settingsDeg.entries()) {
      if (stage) this.hooks.progress({ stage, done: i, total: settingsDeg.length });
      if (role === 'setup') await this.hooks.waitWhilePaused();
      const reading = await this.read(phasesDeg, settingsDeg[i + 1]);
      this.record(reading, { role });
      readings.push(reading);
    }
    return readings;
  }

  /** One reading with only some outputs on, all at 0°. */
  async readWith(on: (channel: number) => boolean): Promise<Reading> {
    await this.setRf(on);
    return this.readAgain(this.channels.map(() => 0));
  }

  /** One more set-up reading, with nothing changed unless phases are given. */
  async readAgain(phasesDeg = this.applied?.phasesDeg ?? this.channels.map(() => 0)): Promise<Reading> {
    return (await this.readEach([phasesDeg], 'setup'))[0];
  }

  record(reading: Reading, about: Pick<ReadingRecord, 'role' | 'index' | 'angleDeg' | 'phaseSigmaDeg'>): void {
    const { time, moment, powerDbm, weights, codes, value } = reading;
    const rounded = (number: number): number => Math.round(number * 1e4) / 1e4 + 0;
    const part = (name: 'phaseDeg' | 'gainDb'): (number | null)[] =>
      this.perElement(weights, null).map((weight) => weight && rounded(weight[name]));
    const { powersDbm, phasesDeg } = value;
    this.hooks.record({
      type: 'reading',
      time,
      elapsedS: rounded(moment.timeS),
      ...about,
      powerDbm: rounded(powerDbm),
      ...(phasesDeg && { receivedPhaseDeg: rounded(phasesDeg[this.centre]) }),
      ...(value.halves && { halves: value.halves.map(({ re, im }): [number, number] => [re, im]) }),
      ...(powersDbm.length > 1 && {
        spectrum: { powersDbm: Float32Array.from(powersDbm), phasesDeg: phasesDeg && Float32Array.from(phasesDeg) },
      }),
      phasesDeg: part('phaseDeg'),
      gainsDb: part('gainDb'),
      codes: this.perElement(codes, null),
    });
  }

  /** Counts readings that were far out and did not repeat. A few may be chance. */
  noteOutliers(count: number): void {
    const before = this.outliers;
    this.outliers += count;
    if (before >= INTERFERENCE_OUTLIERS || this.outliers < INTERFERENCE_OUTLIERS) return;
    const text =
      'There is interference: some readings stood far out and did not repeat, so they were left out or read again.';
    notify(this.hooks, 'warning', `${text} Look for WiFi or an open door, or narrow the receiver’s bandwidth.`);
  }

  /** Spreads a list by channel over all the elements. */
  perElement<T, U>(values: readonly T[], undriven: U): (T | U)[] {
    const spread: (T | U)[] = this.bench.array.elements.map(() => undriven);
    for (const [i, { index }] of this.channels.entries()) spread[index] = values[i];
    return spread;
  }

  private stateIfApplied(phasesDeg: readonly number[]): ArrayState | undefined {
    return this.applied?.phasesDeg.every((phaseDeg, i) => phaseDeg === phasesDeg[i]) ? this.applied.state : undefined;
  }

  private async apply(phasesDeg: readonly number[]): Promise<ArrayState> {
    const { array } = this.bench;
    const wanted = this.channels.map(({ index }, i) =>
      this.selected[i] ? { gainDb: this.drive[index]?.gainDb ?? 0, phaseDeg: phasesDeg[i] } : null,
    );
    const changes = !this.stateIfApplied(phasesDeg);
    const nearest = array.nearest(this.perElement(wanted, null));
    this.applied = undefined;
    const state = { ...nearest, weights: await array.apply(nearest) };
    this.applied = { phasesDeg, state };
    if (changes) this.settledAtMs = performance.now() + this.settleMs;
    return state;
  }

  private async readSettled(): Promise<ReceiverValue> {
    const { signal } = this.hooks;
    // A timer can fire a little early.
    while (performance.now() < this.settledAtMs)
      await setTimeout(this.settledAtMs - performance.now(), undefined, { signal });
    const sweeps: ReceiverValue[] = [];
    while (sweeps.length < this.plan.sweep.averages) {
      signal.throwIfAborted();
      sweeps.push(...(await onEach([this.bench.receiver], (receiver) => receiver.read())));
    }
    return averaged(sweeps);
  }

  private afterRecovery({ instrument, fault, phaseLost }: Recovery): void {
    if (instrument !== this.bench.receiver) {
      this.applied = undefined;
      // Whatever the fault, the reply that it cost may have been the one report of a lost lock.
      this.disturbances.push({ readingIndex: this.readingIndex, label: fault.label, certain: phaseLost });
    }
    notify(this.hooks, 'info', `${fault.message} The step was repeated.`);
  }
}
