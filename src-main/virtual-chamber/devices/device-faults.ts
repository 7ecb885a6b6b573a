import type { Timekeeper } from '../physics/options';

/** Trouble inside an instrument, as opposed to on its link. */
export type DeviceFault = 'not-a-number' | 'overload' | 'unlock';

/** `once` lasts for one reading or, for a lost lock, until the instrument has reported it. */
export type FaultDuration = 'once' | 'persistent' | 'over';

/** The faults that await a receiver's next sweep. */
export class PendingFaults<Kind extends DeviceFault> {
  readonly setters: Partial<Record<DeviceFault, (duration: FaultDuration) => void>> = {};
  private readonly durations = new Map<Kind, FaultDuration>();

  constructor(kinds: readonly Kind[]) {
    for (const kind of kinds) this.setters[kind] = (duration) => this.durations.set(kind, duration);
  }

  take(kind: Kind): boolean {
    const duration = this.durations.get(kind) ?? 'over';
    if (duration === 'once') this.durations.delete(kind);
    return duration !== 'over';
  }
}

/** A receiver aligns itself ahead of a sweep, and takes no message until it has done so. */
export class SelfAlignment {
  endsAtMs = -Infinity;
  private due?: { readonly durationMs: number; readonly afterReadings: number };

  /** Falls due before the first sweep once the chamber has taken `afterReadings` in all. */
  schedule(durationMs: number, afterReadings = 0): void {
    this.due = { durationMs, afterReadings };
  }

  sweepBeginsAtMs(model: Timekeeper): number {
    if (this.due && model.readings >= this.due.afterReadings) {
      this.endsAtMs = model.nowMs() + this.due.durationMs;
      this.due = undefined;
    }
    return Math.max(model.nowMs(), this.endsAtMs);
  }
}
