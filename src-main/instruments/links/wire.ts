import { LabError } from '../../../shared/problem';
import { Trouble } from '../trouble';
import type { Turns } from './turns';

/** No reply that the drivers ask for comes near this. */
export const MAX_REPLY_BYTES = 65_536;

/** Bounds one wait: it ends at the deadline, or sooner if RF off needs the link. */
export interface Limit {
  /** On the clock of `performance.now()`. */
  readonly deadlineMs: number;
  readonly signal?: AbortSignal;
}

/** An open connection to one instrument. Text is one character per byte. */
export interface Wire {
  /** False once only a new connection can help. */
  readonly usable: boolean;
  /** `terminator` is separate because a GPIB adapter adds its own. */
  write(text: string, terminator: string, limit: Limit): Promise<void>;
  /** The next bytes that the instrument sends. */
  read(limit: Limit): Promise<string>;
  /** Takes whatever arrived unasked. */
  takeUnread(): string;
  /** Device clear, where the link has one. */
  clear(limit: Limit): Promise<void>;
  /** Returns the front panel to local, where the link can. */
  goLocal(limit: Limit): Promise<void>;
  close(): Promise<void>;
}

/** The way to one instrument. */
export interface Route {
  /** Shared by all instruments on one adapter. */
  readonly turns: Turns;
  /** What gets rid of a late reply. A serial line has no way: the reply has to be waited out. */
  readonly flush: 'reconnect' | 'clear' | 'wait';
  connect(limit: Limit): Promise<Wire>;
}

export const limitOf = (timeoutMs: number, signal?: AbortSignal): Limit => ({
  deadlineMs: performance.now() + timeoutMs,
  signal,
});

export const remainingMs = (limit: Limit): number => Math.max(0, Math.ceil(limit.deadlineMs - performance.now()));

export const extended = (limit: Limit, byMs: number): Limit => ({ ...limit, deadlineMs: limit.deadlineMs + byMs });

export const noAnswer = (): Trouble => new Trouble('timeout', 'it did not answer');

export const tooLong = (): Trouble => new Trouble('garbled', `it sent over ${MAX_REPLY_BYTES} bytes in one reply`);

/** Not a fault, so that nothing retries what RF off has just cut short. */
export const interrupted = (): LabError => new LabError('it was interrupted to switch RF off');

export function within<T>(limit: Limit, work: Promise<T>): Promise<T> {
  const { signal } = limit;
  return new Promise((resolve, reject) => {
    const onAbort = (): void => fail(interrupted());
    // Input is polled once more first, so that a stall of this process is not blamed on the instrument.
    const timer = setTimeout(() => setImmediate(() => fail(noAnswer())), remainingMs(limit));
    const release = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    };
    const fail = (error: unknown): void => {
      release();
      reject(error);
    };
    work.then((value) => {
      release();
      resolve(value);
    }, fail);
    if (signal?.aborted) onAbort();
    else signal?.addEventListener('abort', onAbort);
  });
}
