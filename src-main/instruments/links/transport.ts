import { LinkError } from '../link-error';
import type { Deadline } from './deadline';
import type { Mutex } from './mutex';

/** No reply that the drivers ask for comes near this, other than a trace. */
export const MAX_REPLY_BYTES = 65_536;
/** 20,001 points as text take about 1 MB. */
export const MAX_DATA_BYTES = 4 * 2 ** 20;

/** An open connection to one instrument. Text is one character per byte. */
export interface Transport {
  /** False once only a new connection can help. */
  readonly usable: boolean;
  /** `terminator` is separate because a GPIB adapter adds its own. */
  write(text: string, terminator: string, deadline: Deadline): Promise<void>;
  /** The next bytes that the instrument sends. */
  read(deadline: Deadline): Promise<string>;
  /** The same for a link whose `read` would tidy binary data. `continues`: part of the reply has come already. */
  readRaw?(deadline: Deadline, continues: boolean): Promise<string>;
  /** Takes whatever arrived unasked. */
  takeUnread(): string;
  /** Device clear, where the link has one. Resolves to whether it has. */
  clear(deadline: Deadline): Promise<boolean>;
  /** Returns the front panel to local, where the link can. */
  goLocal(deadline: Deadline): Promise<void>;
  close(): Promise<void>;
}

/** The way to one instrument. */
export interface Endpoint {
  /** Shared by all instruments on one adapter. */
  readonly mutex: Mutex;
  /** What gets rid of a late reply. A serial line has no way: the reply has to be waited out. */
  readonly flush: 'reconnect' | 'clear' | 'wait';
  connect(deadline: Deadline): Promise<Transport>;
}

export const tooLong = (mostBytes = MAX_REPLY_BYTES): LinkError =>
  new LinkError('garbled', `it sent over ${mostBytes} bytes in one reply`);
