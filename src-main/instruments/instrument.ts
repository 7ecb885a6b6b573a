import type { BeamformerChannel, ChannelSetting } from '../../shared/beams/states';
import type { InstrumentSnapshot } from '../../shared/bench/status';
import { LabError } from '../../shared/problem';

export type FaultKind = 'timeout' | 'connection' | 'garbled' | 'overload' | 'unlocked' | 'instrument-error';

/** A fault that may pass. Any other error, such as a value out of range, is final. */
export class InstrumentFault extends LabError {
  constructor(
    /** "generator 3" or "receiver". The problem's text names it too. */
    readonly label: string,
    readonly kind: FaultKind,
    problem: string,
    remedy: string,
  ) {
    super(problem, remedy);
  }
}

export interface Instrument {
  readonly label: string;
  /** How long it may fall silent in good health, as an analyzer does while it aligns itself. */
  readonly longestStallMs?: number;
  /** Reads identity, lock and settings, and changes nothing. */
  snapshot(): Promise<InstrumentSnapshot>;
  /**
   * After a fault: clears or reconnects the link, empties the error queue, and restores any setting that was lost.
   * `phaseLost` is true if the output's phase can no longer be trusted: a restart, a lost lock, or a phase step in
   * doubt. It is reported once. Until then the generator refuses every change, so that the loss cannot go unseen.
   */
  recover(): Promise<{ phaseLost: boolean }>;
}

/** What a channel of a board can do besides. */
export interface ChannelControl {
  readonly hasGainCodes: boolean;
  /** Throws if the bench's states do not fit the board. */
  states(): BeamformerChannel;
  /** Sends what differs from `before`. A gain that is a level is left to `setLevel`. */
  load(setting: ChannelSetting, before?: ChannelSetting): Promise<void>;
  /** Makes all that was sent take effect. Channels that share a latch send it once. */
  latch(): Promise<void>;
}

/** One output: a generator, a channel of one, or a channel of a phase-shifter board. */
export interface Generator extends Instrument {
  /** False for a phase shifter, which the bench's source feeds. */
  readonly makesCarrier: boolean;
  /** Set for a phase shifter. */
  readonly channel?: ChannelControl;
  /** False where the output has no level control of its own; `setLevel` then does nothing. */
  readonly setsLevel: boolean;
  readonly switchesRf: boolean;
  readonly phaseStepDeg: number;
  /** `prepare` switches RF off first, since a user's profile could raise the level past the limit. */
  readonly preparesWithRfOff: boolean;
  assertFrequency(frequencyHz: number): void;
  assertLevel(levelDbm: number): void;
  /** Undefined where the instrument cannot tell. */
  readState(): Promise<{ frequencyHz?: number; rfOn?: boolean }>;
  /** Sets up a plain carrier, and switches no RF on. Never resets; sends frequency and level only if they differ. */
  prepare(frequencyHz: number | undefined, levelDbm: number): Promise<void>;
  setLevel(levelDbm: number): Promise<void>;
  setRf(on: boolean): Promise<void>;
  /** The nearest phase that it can be set to, and the value that is sent for it. */
  nearestPhase(phaseDeg: number): { phaseDeg: number; code: number };
  /**
   * Takes any angle, with the bench's `phaseSign` applied inside. Resolves, once the instrument reports done, to the
   * phase really applied in the caller's sign, modulo 360°. Also does what `assertLocked` does, in the same message.
   */
  setPhase(phaseDeg: number): Promise<number>;
  /** Throws an `unlocked` fault. Does nothing on a model without a lock query. */
  assertLocked(): Promise<void>;
}

export interface Failure {
  readonly instrument: Instrument;
  readonly fault: InstrumentFault;
}

/** The faults of one step, each with the instrument that must be recovered. */
export class InstrumentFaults extends Error {
  constructor(readonly failures: readonly Failure[]) {
    super(failures[0].fault.message);
  }
}

/** Does something to several instruments at once, and waits for all of them even if one fails. */
export async function onEach<I extends Instrument, T>(
  instruments: readonly I[],
  action: (instrument: I, index: number) => Promise<T>,
): Promise<T[]> {
  const results = await Promise.allSettled(instruments.map(action));
  const failures = results.flatMap((result, i) => {
    if (result.status === 'fulfilled') return [];
    if (result.reason instanceof InstrumentFault) return [{ instrument: instruments[i], fault: result.reason }];
    throw result.reason;
  });
  if (failures.length > 0) throw new InstrumentFaults(failures);
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}

/** For an instrument that works at one frequency at a time. */
export function onlyFrequency({ label }: Instrument, frequenciesHz: readonly number[]): number {
  if (frequenciesHz.length === 1) return frequenciesHz[0];
  throw new LabError(`Cannot use ${label} at ${frequenciesHz.length} frequencies: it works at one at a time.`);
}
