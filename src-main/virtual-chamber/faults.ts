import type { Random } from '../../shared/math/random';
import type { Ailment } from './devices/device';

/** Trouble on the way to or from an instrument. Each strikes a message that has a reply. */
const LINK_FAULTS = ['timeout', 'late-reply', 'drop', 'garble'] as const;
const AILMENTS = ['not-a-number', 'overload', 'unlock'] as const satisfies readonly Ailment[];
export const FAULT_KINDS = [...LINK_FAULTS, ...AILMENTS] as const;

export type LinkFault = (typeof LINK_FAULTS)[number];
export type FaultKind = (typeof FAULT_KINDS)[number];

export interface Mishap {
  readonly kind: FaultKind;
  /** Lasts until `{ kind: 'none' }`. An instrument that times out or drops for good obeys nothing. */
  readonly persistent?: boolean;
  /** Lies in wait until the chamber has taken this many readings in all. */
  readonly afterReadings?: number;
}

interface SingleFault extends Mishap {
  /** A generator counts from 1. */
  readonly on: number | 'receiver' | 'source';
}

interface RandomFaults extends Pick<Mishap, 'afterReadings'> {
  readonly kind: 'random';
  /** The chance that a message to any instrument meets a fault. */
  readonly rate: number;
  readonly kinds?: readonly FaultKind[];
  /** By default the chamber's. */
  readonly seed?: number;
}

/** `none` mends every fault. */
export type Fault = SingleFault | RandomFaults | { readonly kind: 'none' };

export const isLinkFault = (kind: FaultKind): kind is LinkFault => LINK_FAULTS.some((each) => each === kind);

interface Hazard extends Pick<RandomFaults, 'rate' | 'afterReadings'> {
  readonly kinds: readonly FaultKind[];
  readonly random: Random;
}

/** Which faults await one instrument. */
export class FaultSchedule {
  private waiting: Mishap[] = [];
  private hazards: Hazard[] = [];

  add(fault: Mishap): void {
    this.waiting.push(fault);
  }

  risk(hazard: Hazard): void {
    if (hazard.kinds.length > 0) this.hazards.push(hazard);
  }

  clear(): void {
    this.waiting = [];
    this.hazards = [];
  }

  /** Called once for each message. Those that strike are then passed to `spend`. */
  due(readings: number): Mishap[] {
    const hasBegun = ({ afterReadings = 0 }: Pick<Mishap, 'afterReadings'>): boolean => readings >= afterReadings;
    for (const { rate, kinds, random } of this.hazards.filter(hasBegun)) {
      if (random.uniform() < rate) this.add({ kind: kinds[Math.floor(random.uniform() * kinds.length)] });
    }
    return this.waiting.filter(hasBegun);
  }

  spend(fault: Mishap): void {
    if (!fault.persistent) this.waiting = this.waiting.filter((each) => each !== fault);
  }
}
