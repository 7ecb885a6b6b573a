import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { isLinkError, LinkError } from '../link-error';
import { type Deadline, within } from './deadline';
import { MAX_DATA_BYTES, type Transport, tooLong } from './transport';

const NETWORK_CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
};

const connectionError = (error: NodeJS.ErrnoException): LinkError =>
  new LinkError('connection', NETWORK_CAUSES[error.code ?? ''] ?? `the connection failed (${error.message})`);

/** A socket or a serial port, with bounded input and reads that can time out without losing bytes. */
export class ByteStream {
  private input = '';
  private failure?: LinkError;
  private wake?: () => void;

  constructor(
    private readonly duplex: Duplex,
    private readonly release: () => Promise<void>,
  ) {
    duplex.on('data', (bytes: Buffer) => this.receive(bytes));
    duplex.on('error', (error) => this.fail(connectionError(error)));
    for (const event of ['end', 'close']) {
      duplex.on(event, () => this.fail(new LinkError('connection', 'the connection was lost')));
    }
  }

  get usable(): boolean {
    return this.failure === undefined;
  }

  get buffered(): string {
    return this.input;
  }

  write(text: string): void {
    if (this.failure) throw this.failure;
    this.duplex.write(text, 'latin1');
  }

  take(count: number = this.input.length): string {
    const taken = this.input.slice(0, count);
    this.input = this.input.slice(count);
    return taken;
  }

  async waitFor(ready: (input: string) => boolean, deadline: Deadline): Promise<void> {
    while (!ready(this.input)) {
      if (this.failure) throw this.failure;
      const change = new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      await within(deadline, change);
    }
  }

  close(): Promise<void> {
    this.fail(new LinkError('connection', 'the connection was closed'));
    return this.release();
  }

  private receive(bytes: Buffer): void {
    if (this.failure) return;
    this.input += bytes.toString('latin1');
    if (this.input.length > MAX_DATA_BYTES) {
      this.input = '';
      this.duplex.pause();
      this.fail(tooLong(MAX_DATA_BYTES));
    }
    this.wake?.();
  }

  private fail(trouble: LinkError): void {
    this.failure ??= trouble;
    this.wake?.();
  }
}

export async function openTcp(host: string, port: number, deadline: Deadline): Promise<ByteStream> {
  const socket = connect({ host, port, noDelay: true, keepAlive: true, autoSelectFamily: true });
  const connected = new Promise<void>((resolve, reject) => {
    socket.once('connect', resolve).once('error', (error) => reject(connectionError(error)));
  });
  const stream = new ByteStream(socket, async () => void socket.destroy());
  try {
    await within(deadline, connected);
    return stream;
  } catch (error) {
    socket.destroy();
    throw isLinkError(error, 'timeout')
      ? new LinkError('connection', `nothing answers at ${host}, port ${port}`)
      : error;
  }
}

/** A raw socket or serial line: bytes and nothing else, so no device clear and no go-to-local. */
export const streamTransport = (stream: ByteStream): Transport => ({
  get usable() {
    return stream.usable;
  },
  write: async (text, terminator) => stream.write(text + terminator),
  read: async (deadline) => {
    await stream.waitFor((input) => input !== '', deadline);
    return stream.take();
  },
  takeUnread: () => stream.take(),
  clear: async () => false,
  goLocal: async () => undefined,
  close: () => stream.close(),
});
