import type { BeamformerChannel, BeamformerStates, ChannelStates } from '../../shared/beams/states';
import type { Answer, LiveTrace, Progress, Prompt } from '../../shared/contract/state';
import { LabError } from '../../shared/problem';
import type { SessionRecord } from '../../shared/session/records';

/** The tables of a beamformer's states that its bench names. Lists are by element. */
export interface StateStore {
  /** The bench asks for them to be measured. */
  readonly measures: boolean;
  /** Those from files or from an earlier measurement. A channel that has none here is nominal. */
  given(
    lists: readonly (BeamformerChannel | null)[],
    frequenciesHz: readonly number[],
    centre: number,
  ): Promise<
    Pick<BeamformerStates, 'tableSigma' | 'measuredAt'> & {
      readonly channels: readonly (ChannelStates | undefined)[];
      readonly warnings: readonly string[];
    }
  >;
  save(measured: Pick<BeamformerStates, 'channels' | 'tableSigma'>): Promise<void>;
}

/** How a procedure reaches whoever runs it. */
export interface RunHooks {
  readonly signal: AbortSignal;
  readonly states?: StateStore;
  /** The bench's time, from any origin. It is simulated in the virtual chamber. */
  nowS(): number;
  /** Throws if the record cannot be kept. */
  record(record: SessionRecord): void;
  progress(progress: Progress): void;
  /** Resolves when the engineer has done it. */
  ask(prompt: Prompt): Promise<Answer>;
  /** Absent where nobody could see it. */
  readonly showTrace?: (trace: LiveTrace) => void;
  /** Called just before any RF goes on. */
  beforeRfOn(): void;
  /** Called once every output has been told to switch off, in the midst of a procedure. */
  afterRfOff(): Promise<void>;
  /** Resolves when the run may go on: to true if it had been paused. */
  waitWhilePaused(): Promise<boolean>;
}

/** A reason not to measure that trying again will not cure. */
export class RunError extends LabError {}

/** The offsets in use no longer hold. */
export class VoidAlignment extends RunError {}

export const now = (): string => new Date().toISOString();

export function notify(hooks: Pick<RunHooks, 'record'>, severity: 'info' | 'warning', text: string): void {
  hooks.record({ type: 'notice', time: now(), severity, text });
}
