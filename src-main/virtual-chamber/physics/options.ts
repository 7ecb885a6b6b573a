import type { GainPhase, Plan } from '../../../shared/plan/schema';
import type { Pace } from './clock';
import type { Conditions } from './conditions';

/** Things wrong with the bench that a measurement must notice or survive. Generators count from 1. */
export interface Flaws {
  /** These accept a phase and read it back, but their output does not turn. */
  readonly stuck?: readonly number[];
  /** These put out no power. */
  readonly dead?: readonly number[];
  /** These lag for a positive phase. */
  readonly reversed?: readonly number[];
  /** These start 1 MHz above the plan's frequency. */
  readonly offFrequency?: readonly number[];
  /** Every generator comes up at a new phase each time its RF is switched on. */
  readonly rfDisturbsPhase?: boolean;
  /** Every generator's phase follows its level, and jumps at each 5 dB step of its attenuator. */
  readonly levelShiftsPhase?: boolean;
  /** An amplifier after the horn loses 1 dB of gain at this input level. */
  readonly compressionDbm?: number;
}

export interface Timing {
  /** Each instrument takes this long over every message. */
  readonly messageMs: number;
  /** From a generator's new setting to its output; `*OPC?` waits for it. */
  readonly settleMs: number;
  readonly sweepMs: number;
}

export const FLAT_OUT: Timing = { messageMs: 0, settleMs: 0, sweepMs: 0 };

/** What an instrument needs of a model in order to take time over its work. */
export interface Timekeeper {
  readonly timing: Timing;
  /** Sweeps so far. */
  readonly readings: number;
  nowMs(): number;
}

/** The conditions given here override those of the plan's `virtualBench`. */
export interface ModelOptions extends Conditions {
  readonly plan: Plan;
  /** By default the plan's `virtualSeed`, or else 1. */
  readonly seed?: number;
  /** Without it nothing waits. */
  readonly timing?: Timing;
  readonly pace?: Pace | 'real';
  readonly noiseFloorDbm?: number;
  /** Makes the elements ideal but for exactly these errors. */
  readonly elementErrors?: readonly GainPhase[];
  /** Starts with equal phases and levels at the connectors, as the alignment method `none` assumes. */
  readonly aligned?: boolean;
  readonly flaws?: Flaws;
}
