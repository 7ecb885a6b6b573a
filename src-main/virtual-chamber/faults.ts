import type { Random } from '../../shared/math/random';
import type { DeviceFault } from './devices/device-faults';

/** Trouble on the way to or from an instrument. Each strikes a message that has a reply. */
const LINK_FAULTS = ['timeout', 'late-reply', 'drop', 'garble'] as const;
const DEVICE_FAULTS = ['not-a-number', 'overload', 'unlock'] as const satisfies readonly DeviceFault[];
export const FAULT_KINDS = [...LINK_FAULTS, ...DEVICE_FAULTS] as const;

export type LinkFault = (typeof LINK_FAULTS)[number];
export type FaultKind = (typeof FAULT_KINDS)[number];

export interface ScheduledFault {
  readonly kind: FaultKind;
  /** Lasts until `{ kind: 'none' }`. An instrument that times out or drops for good obeys nothing. */
  readonly persistent?: boolean;
  /** Lies in wait until the chamber has taken this many readings in all. */
  readonly afterReadings?: number;
}

interface SingleFault extends ScheduledFault {
  /** A generator counts from 1. */
  readonly on: number | 'receiver' | 'source';
}

interface RandomFaults extends Pick<ScheduledFault, 'afterReadings'> {
  readonly kind: 'random';
  /** The chance that a message to any instrument meets a fault. */
  readonly rate: number;
  readonly kinds?: readonly FaultKind[];
  /** By default the chamber's. */
  readonly seed?: number;
}

/** The receiver aligns itself before its next sweep, and is silent meanwhile. */
interface Stall extends Pick<ScheduledFault, 'afterReadings'> {
  readonly kind: 'stall';
  readonly durationMs: number;
}

/** `none` mends every fault but a stall, which runs its time. */
export type Fault = SingleFault | RandomFaults | Stall | { readonly kind: 'none' };

export const isLinkFault = (kind: FaultKind): kind is LinkFault => LINK_FAULTS.some((each) => each === kind);

interface FaultRate extends Pick<RandomFaults, 'rate' | 'afterReadings'> {
  readonly kinds: readonly FaultKind[];
  readonly random: Random;
}

/** Which faults await one instrument. */
export class FaultSchedule {
  private waiting: ScheduledFault[] = [];
  private rates: FaultRate[] = [];

  add(fault: ScheduledFault): void {
    this.waiting.push(fault);
  }

  risk(rate: FaultRate): void {
    if (rate.kinds.length > 0) this.rates.push(rate);
  }

  clear(): void {
    this.waiting = [];
    this.rates = [];
  }

  /** Called once for each message. Those that occur are then passed to `spend`. */
  due(readings: number): ScheduledFault[] {
    const hasBegun = ({ afterReadings = 0 }: Pick<ScheduledFault, 'afterReadings'>): boolean =>
      readings >= afterReadings;
    for (const { rate, kinds, random } of this.rates.filter(hasBegun)) {
      if (random.uniform() < rate) this.add({ kind: kinds[Math.floor(random.uniform() * kinds.length)] });
    }
    return this.waiting.filter(hasBegun);
  }

  spend(fault: ScheduledFault): void {
    if (!fault.persistent) this.waiting = this.waiting.filter((each) => each !== fault);
  }
}
