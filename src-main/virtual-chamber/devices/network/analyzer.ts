import { add, type Complex, fromPolar, multiply, scale } from '../../../../shared/math/complex';
import type { BandModel } from '../../band/model';
import { waitUntil } from '../../waiting';
import type { Device } from '../device';
import { PendingFaults, SelfAlignment } from '../device-faults';
import {
  type AnalyzerSettings,
  axisHz,
  clamp,
  type Parameter,
  presetSettings,
  type Ranges,
  usersSettings,
} from './settings';

/** A free-running sweep takes at least this long, even in a chamber that runs flat out, so it can straddle a change. */
export const FREE_SWEEP_MS = 50;
const ZERO: Complex = { re: 0, im: 0 };

export interface AnalyzerModel extends Ranges {
  /** Where its preset differs from the usual one. */
  readonly preset?: Partial<AnalyzerSettings>;
  /** Where its last user's settings differ from the usual ones. */
  readonly asFound?: Partial<AnalyzerSettings>;
  /** By default, those of its traces. */
  readonly measures?: (settings: AnalyzerSettings) => readonly Parameter[];
}

export interface Emulated {
  readonly device: Device;
  readonly analyzer: NetworkAnalyzer;
  /** The commands that it refused, each with the reason. */
  readonly refused?: ReadonlySet<string>;
}

export type Emulate = (serial: string, model: BandModel, found?: Partial<AnalyzerSettings>) => Emulated;

/** What an analyzer's own couplers and receivers do to a transmission, and a calibration takes out. */
export const tracking = (frequencyHz: number): Complex =>
  fromPolar(0.8 / (1 + frequencyHz / 40e9), -2 * Math.PI * frequencyHz * 1.2e-9);

/** The array's and the horn's match, at the far end of a cable. */
const reflection = (frequencyHz: number, port: number): Complex =>
  fromPolar(0.2 / port, -2 * Math.PI * frequencyHz * 19e-9);

/** The part that every swept network analyzer shares: settings, sweeps that take time, averaging and held traces. */
export class NetworkAnalyzer {
  settings: AnalyzerSettings;
  /** Presets, and anything else that destroys the user's traces or calibration. */
  resets = 0;
  readonly selfAlignment = new SelfAlignment();
  readonly faults = new PendingFaults(['not-a-number', 'overload', 'unlock']);
  frequenciesHz: readonly number[];
  readonly calibratedHz: readonly number[];
  private held = new Map<Parameter, Complex[]>();
  private averaged = 0;
  private running?: { readonly fromMs: number; readonly toMs: number; readonly count: number };
  private freeFromMs = -1e6;

  constructor(
    readonly model: BandModel,
    readonly kind: AnalyzerModel,
    given: Partial<AnalyzerSettings> = {},
  ) {
    const { own } = this.preset();
    const found = { ...this.preset(), ...usersSettings(model.frequencyHz, kind), ...kind.asFound, ...given };
    this.settings = structuredClone({ ...found, own: { ...own, ...found.own } });
    this.frequenciesHz = axisHz(this.settings);
    this.calibratedHz = this.frequenciesHz;
  }

  get runsFree(): boolean {
    return this.settings.continuous && ['IMM', 'INT'].includes(this.settings.triggerSource);
  }

  get isSweeping(): boolean {
    this.finishIfDue();
    return this.running !== undefined;
  }

  /** Sweeps in the average so far. */
  get averages(): number {
    this.finishIfDue();
    return this.averaged;
  }

  /** A change of frequencies empties the traces. Leaving a free run freezes them as they are, part old and part new. */
  change(changes: Partial<AnalyzerSettings>): void {
    this.finishIfDue();
    const [ranFree, { averaging }] = [this.runsFree, this.settings];
    if (ranFree && ('continuous' in changes || 'triggerSource' in changes)) this.catchUp();
    Object.assign(this.settings, changes);
    const frequenciesHz = axisHz(this.settings);
    const retuned =
      frequenciesHz.length !== this.frequenciesHz.length || frequenciesHz.some((f, i) => f !== this.frequenciesHz[i]);
    if (retuned) {
      this.frequenciesHz = frequenciesHz;
      this.held = new Map();
      this.abort();
    }
    if (retuned || averaging !== this.settings.averaging) this.clearAverage();
    if (retuned || !ranFree) this.freeFromMs = this.model.nowMs();
  }

  reset(): void {
    this.resets++;
    this.change({ selected: undefined, ...this.preset() });
  }

  clearAverage(): void {
    this.finishIfDue();
    this.averaged = 0;
  }

  abort(): void {
    this.finishIfDue();
    this.running = undefined;
  }

  /** Starts `count` sweeps, one after another. */
  trigger(count = 1): void {
    this.finishIfDue();
    const fromMs = this.selfAlignment.sweepBeginsAtMs(this.model);
    this.running = { fromMs, toMs: fromMs + count * this.model.timing.sweepMs, count };
    this.finishIfDue();
  }

  async done(): Promise<void> {
    if (this.running) await waitUntil(this.running.toMs);
    this.finishIfDue();
  }

  /** The trace as it stands. One that has not been swept holds zeros, and during a sweep it holds the last one. */
  data(parameter: Parameter): readonly Complex[] {
    if (!this.isSweeping && this.runsFree) this.catchUp();
    return this.held.get(parameter) ?? this.frequenciesHz.map(() => ZERO);
  }

  /** One measurement. Beyond its range an analyzer finds only noise. */
  point(parameter: Parameter, frequencyHz: number, atMs: number): Complex {
    const { model, settings } = this;
    if (!settings.rfOn || clamp(frequencyHz, this.kind.frequencyHz) !== frequencyHz) return model.noise();
    const isReflection = parameter[1] === parameter[2];
    const wave = isReflection ? reflection(frequencyHz, Number(parameter[1])) : model.s21(frequencyHz, atMs);
    const noisy = add(wave, model.noise());
    return settings.corrected ? noisy : multiply(noisy, tracking(frequencyHz));
  }

  private preset(): AnalyzerSettings {
    return structuredClone({ ...presetSettings(this.kind), ...this.kind.preset });
  }

  /** Each point holds what a free-running sweep found when it last came by. */
  private catchUp(): void {
    const periodMs = Math.max(FREE_SWEEP_MS, this.model.timing.sweepMs);
    const nowMs = this.model.nowMs();
    this.sweep((share) => {
      const sinceMs = nowMs - this.freeFromMs - share * periodMs;
      return sinceMs < 0 ? undefined : nowMs - (sinceMs % periodMs);
    });
  }

  private finishIfDue(): void {
    const { running } = this;
    if (!running || this.model.nowMs() < running.toMs) return;
    this.running = undefined;
    for (let i = 0; i < running.count; i++) {
      this.sweep((share) => running.fromMs + (i + share) * this.model.timing.sweepMs);
      this.model.countSweep();
    }
  }

  /** `whenMs` gives the moment of the point at that share of the sweep, or nothing if it is yet to be reached. */
  private sweep(whenMs: (share: number) => number | undefined): void {
    const { settings, frequenciesHz, kind } = this;
    this.averaged = settings.averaging ? Math.min(this.averaged + 1, Math.max(1, settings.averageCount)) : 1;
    const parameters = new Set(kind.measures?.(settings) ?? settings.traces.map(({ parameter }) => parameter));
    const swept = (parameter: Parameter): Complex[] => {
      const before = this.held.get(parameter);
      const newShare = before ? 1 / this.averaged : 1;
      return frequenciesHz.map((frequencyHz, i) => {
        const [atMs, old] = [whenMs(i / frequenciesHz.length), before?.[i] ?? ZERO];
        if (atMs === undefined) return old;
        return add(scale(old, 1 - newShare), scale(this.point(parameter, frequencyHz, atMs), newShare));
      });
    };
    this.held = new Map([...parameters].map((parameter) => [parameter, swept(parameter)]));
  }
}
