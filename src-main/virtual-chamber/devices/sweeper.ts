import { range } from '../../../shared/math/range';
import type { ChamberModel, Reading, Tuning } from '../physics/model';
import { stored } from '../scpi/commands';
import { waitUntil } from '../waiting';
import { PendingFaults, SelfAlignment } from './device-faults';

export const NOT_A_NUMBER = 9.91e37;
/** How far a stray strong signal compresses the reading. */
const OVERLOAD_ERROR_DB = -6;

/** The part that every receiver shares: it sweeps, takes time over it, and holds the last result. */
export class Sweeper {
  /** Free running, as analyzers are when switched on. */
  readonly continuous = stored(true);
  private held: Reading;
  private running?: { readonly tuning: Tuning; readonly fromMs: number; readonly toMs: number };
  private readonly faults = new PendingFaults(['not-a-number', 'overload']);
  readonly deviceFaults = this.faults.setters;
  readonly selfAlignment = new SelfAlignment();

  constructor(
    private readonly model: ChamberModel,
    private readonly tuning: () => Tuning,
  ) {
    this.held = { powerDbm: model.noiseFloorDbm, overloaded: false };
  }

  get sweepSeconds(): number {
    return this.model.timing.sweepMs / 1000;
  }

  get isSweeping(): boolean {
    this.finishIfDue();
    return this.running !== undefined;
  }

  /** Of the last complete sweep. */
  get overloaded(): boolean {
    this.finishIfDue();
    return this.held.overloaded;
  }

  /** Abandons any sweep in progress. */
  start(): void {
    this.finishIfDue();
    const fromMs = this.selfAlignment.sweepBeginsAtMs(this.model);
    this.running = { tuning: this.tuning(), fromMs, toMs: fromMs + this.model.timing.sweepMs };
    this.finishIfDue();
    void this.done();
  }

  async done(): Promise<void> {
    if (this.running) await waitUntil(this.running.toMs);
    this.finishIfDue();
  }

  /** Takes one sweep from start to end. */
  sweep(): Promise<void> {
    this.start();
    return this.done();
  }

  /** From the last complete sweep, which on a free-running receiver began some time ago. */
  powerDbm(): number {
    if (!this.isSweeping && this.continuous.get()) {
      const nowMs = this.model.nowMs();
      const { sweepMs } = this.model.timing;
      this.hold(this.model.read(this.tuning(), nowMs - 1.5 * sweepMs, nowMs - 0.5 * sweepMs));
    }
    return this.held.powerDbm;
  }

  /** A carrier as it shows through a Gaussian filter tuned beside it, down to the noise floor. */
  filtered(peakDbm: number, offsetHz: number, bandwidthHz: number): number {
    const floorDbm = Math.min(peakDbm, this.model.noiseFloorDbm);
    return Math.max(floorDbm, peakDbm - 3 * ((2 * offsetHz) / bandwidthHz) ** 2);
  }

  /** The last sweep across a span, with the carrier on the nearest point to its frequency. */
  traceDbm(points: number, spanHz: number, bandwidthHz: number): number[] {
    const peakDbm = this.powerDbm();
    const stepHz = spanHz / Math.max(1, points - 1);
    const fromStartHz = this.model.frequencyHz - this.tuning().centreHz + spanHz / 2;
    const peakAt = stepHz > 0 ? Math.min(Math.max(Math.round(fromStartHz / stepHz), 0), points - 1) : 0;
    return range(points).map((i) => this.filtered(peakDbm, (i - peakAt) * stepHz, bandwidthHz));
  }

  private finishIfDue(): void {
    const { running } = this;
    if (!running || this.model.nowMs() < running.toMs) return;
    this.running = undefined;
    this.hold(this.model.read(running.tuning, running.fromMs, running.toMs));
  }

  private hold(reading: Reading): void {
    this.held = reading;
    if (this.faults.take('overload')) this.held = { powerDbm: reading.powerDbm + OVERLOAD_ERROR_DB, overloaded: true };
    else if (this.faults.take('not-a-number')) this.held = { ...reading, powerDbm: NOT_A_NUMBER };
  }
}
