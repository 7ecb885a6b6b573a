import type { DeviceFault, FaultDuration, SelfAlignment } from './device-faults';

export interface Client {
  /** Breaks the connection, on links that have one. */
  drop(): void;
}

/** An instrument's command language. All text is Latin-1, one character to a byte. */
export interface Device {
  /** Cuts the complete messages from what has arrived so far. */
  split(received: string): { messages: string[]; rest: string };
  /** Resolves to the reply with its terminator, if there is one. `client` stands for the connection. */
  execute(message: string, client?: Client): Promise<string | undefined>;
  /** A second connection drops the first. */
  readonly servesOneClient?: boolean;
  /** A new message arrived while a reply was still unread. */
  interrupt?(): void;
  /** Device clear, on a model where it does more than empty the buffers. */
  clear?(): Promise<void>;
  /** Receivers only. */
  readonly selfAlignment?: SelfAlignment;
  /** Only those that this model has a way to report. */
  readonly deviceFaults?: Partial<Record<DeviceFault, (duration: FaultDuration) => void>>;
}

export function splitAt(received: string, terminator: string): { messages: string[]; rest: string } {
  const messages = received.split(terminator);
  return { rest: messages.pop() ?? '', messages };
}

export const splitLines: Device['split'] = (received) => splitAt(received, '\n');

/** The serial number that marks an instrument, and so a session, as virtual. */
export const virtualSerial = (number: number): string => `VIRTUAL${String(number).padStart(3, '0')}`;
