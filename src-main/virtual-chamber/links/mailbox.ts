import type { Connection, Station } from '../station';

/** An instrument on GPIB or VXI-11, where a reply waits until the controller asks for it. */
export class Mailbox {
  private readonly connection: Connection;
  private replies: string[] = [];
  private wake?: () => void;

  constructor(
    private readonly station: Station,
    drop: () => void,
  ) {
    const reply = (text: string): void => {
      this.replies.push(text);
      this.wake?.();
    };
    this.connection = station.connect({ reply, drop });
  }

  /** The status byte, of which only "message available" is kept. */
  get status(): number {
    return this.replies.length > 0 ? 16 : 0;
  }

  /** As IEEE 488.2 has it, a new message destroys a reply that was not read. */
  write(text: string, end: boolean): void {
    if (this.replies.length > 0) this.station.device.interrupt?.();
    this.replies = [];
    this.connection.write(text, end);
  }

  /** The next reply, up to a count or a terminator. `end` marks its last byte. Nothing, if none comes in time. */
  async read(
    timeoutMs: number,
    maxBytes = Infinity,
    terminator?: string,
  ): Promise<{ text: string; end: boolean } | undefined> {
    if (this.replies.length === 0) await this.arrival(timeoutMs);
    const reply = this.replies.shift();
    if (reply === undefined) return undefined;
    const throughTerminator = (terminator !== undefined && reply.indexOf(terminator) + 1) || reply.length;
    const text = reply.slice(0, Math.min(maxBytes, throughTerminator));
    if (text !== reply) this.replies.unshift(reply.slice(text.length));
    return { text, end: text === reply };
  }

  clear(): void {
    this.connection.clear();
    this.replies = [];
    this.abandonRead();
  }

  abandonRead(): void {
    this.wake?.();
  }

  private arrival(timeoutMs: number): Promise<void> {
    this.abandonRead();
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.wake?.(), Math.min(timeoutMs, 2 ** 31 - 1)).unref();
      this.wake = () => {
        clearTimeout(timer);
        this.wake = undefined;
        resolve();
      };
    });
  }
}
