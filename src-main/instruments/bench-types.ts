import type { BeamformerChannel, ChannelSetting, StateValue } from '../../shared/beams/states';
import type { SafetyReport } from '../../shared/bench/rf';
import type { InstrumentSnapshot } from '../../shared/bench/status';
import type { Complex } from '../../shared/math/complex';
import type { FrequencyBand, GainPhase } from '../../shared/plan/schema';
import type { Instrument } from './instrument';

// Any method here that does I/O may reject with `InstrumentFaults`, and is then called again: see `withRetries`.

/** One element's drive, with its gain relative to the bench's level for it. Null is off. */
export type Weight = GainPhase | null;

/** What an array can really be set to: the phase value to send for each element, and the weight that it gives. */
export interface ArrayState {
  readonly codes: readonly (StateValue | null)[];
  readonly weights: readonly Weight[];
}

/** One output that makes a carrier, as it was found. */
export interface SourceState {
  readonly label: string;
  /** Undefined where the instrument cannot tell. */
  readonly frequencyHz?: number;
  /** It is on, and `tune` will leave it on. */
  readonly staysOn: boolean;
}

/** Makes the signal: a set of generators, or the one generator that feeds a board. */
export interface Source {
  /** It has no RF off, so `setRf` does nothing and no noise floor can be read that way. */
  readonly alwaysOn?: boolean;
  /** Throws, without any I/O, if it cannot give these frequencies to the elements that are on in `state`. */
  assertAllowed(frequenciesHz: readonly number[], state: ArrayState): void;
  readState(): Promise<SourceState[]>;
  /** Switches no RF on, and does not disturb an output that is on frequency already. */
  tune(frequenciesHz: readonly number[]): Promise<void>;
  /** An element radiates while the source is on and its weight is not null. */
  setRf(on: boolean): Promise<void>;
}

/** What can be controlled of one element. */
export interface ElementControl {
  readonly label: string;
  readonly setsLevel: boolean;
  /** It can be switched off while others stay on. */
  readonly switchesRf: boolean;
  readonly phaseStepDeg: number;
}

/** A board whose channels are set by state. Lists are by element. */
export interface Beamformer {
  readonly channels: readonly BeamformerChannel[];
  /** Loads every channel and then latches. Null is off, which only a channel that `switchesRf` can be. */
  load(settings: readonly (ChannelSetting | null)[]): Promise<void>;
}

/** Weights the elements: generators, or the channels of a board. */
export interface ArrayControl {
  readonly elements: readonly ElementControl[];
  /** Set where one element is connected at a time, at 0 dB and 0°. By hand, `apply` does nothing. */
  readonly selectedBy?: 'hand' | 'switch';
  /** Set where every element is behind a phase shifter. */
  readonly beamformer?: Beamformer;
  /** Does no I/O. */
  nearest(wanted: readonly Weight[]): ArrayState;
  /** Throws, without any I/O, if a level is out of range or above the limit. */
  assertAllowed(state: ArrayState): void;
  /** Once, before the source is tuned. An element that is off in `state` is left out of the run. */
  prepare(state: ArrayState): Promise<void>;
  /** Resolves, once every element reports done and locked, to the weights as they read back. */
  apply(state: ArrayState): Promise<Weight[]>;
}

/** One entry per frequency. A spectrum analyzer gives one power; a network analyzer gives phases too. */
export interface ReceiverValue {
  readonly powersDbm: readonly number[];
  readonly phasesDeg?: readonly number[];
  /** The fields of the array's two halves, whose sum has that power. Only their ratio has a phase that means anything. */
  readonly halves?: readonly Complex[];
}

export interface Receiver extends Instrument {
  /** Its values have `halves`. */
  readonly readsHalves?: boolean;
  /** Of its levels, where they are not in dBm. */
  readonly levelUnit?: 'dB' | 'dBFS';
  /** What the engineer should know, once it is tuned. */
  readonly tuningWarnings?: readonly string[];
  /** Throws, without any I/O, if the model cannot tune there. */
  assertAllowed(frequenciesHz: readonly number[]): void;
  tune(frequenciesHz: readonly number[]): Promise<void>;
  /** Starts a new sweep and reads it. Never resolves to an overloaded, stale or not-a-number value. */
  read(): Promise<ReceiverValue>;
}

/** The sweep that a network analyzer was left to make. */
export interface AnalyzerSweep {
  /** As read back, rising. */
  readonly frequenciesHz: readonly number[];
  /** What the engineer should know, such as a calibration that is now interpolated. */
  readonly warnings: readonly string[];
}

/** Reads S21. Its `powersDbm` are in dB, which is the power for 0 dBm at port 1. */
export interface NetworkAnalyzer extends Receiver {
  /**
   * In place of `tune`. Without a band it keeps its own sweep if that covers `frequencyHz`, and otherwise reads that
   * frequency alone. Switches no RF on.
   */
  setSweep(frequencyHz: number, band?: FrequencyBand): Promise<AnalyzerSweep>;
}

export interface Bench {
  readonly source: Source;
  readonly array: ArrayControl;
  readonly receiver: Receiver;
  /** The receiver again, where it is one. */
  readonly networkAnalyzer?: NetworkAnalyzer;
  /** Some instrument is emulated. */
  readonly virtual: boolean;
  snapshot(): Promise<InstrumentSnapshot[]>;
  /** Switches every output off, ahead of anything that hangs. Never throws. */
  makeSafe(): Promise<SafetyReport>;
  /** The same, and then returns front panels to local and releases the links. */
  close(): Promise<SafetyReport>;
}
