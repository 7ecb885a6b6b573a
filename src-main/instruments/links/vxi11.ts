import { LinkError } from '../link-error';
import { type ByteStream, openTcp } from './byte-stream';
import { type Deadline, deadlineIn, extended, noAnswer, remainingMs } from './deadline';
import { MissingProcedure, RpcClient, type XdrReader, type XdrValue } from './onc-rpc';
import type { Transport } from './transport';

const PORTMAPPER = { port: 111, program: 100_000, version: 2, getPort: 3, tcp: 6 };
const CORE = { program: 0x06_07af, version: 1 };
const PROCEDURE = { createLink: 10, write: 11, read: 12, clear: 15, local: 17, destroyLink: 23 };
const FLAG_END = 8;
const FLAG_TERMINATOR = 128;
const LINE_FEED = 10;
const REASON_END = 4;
const ERROR = { unsupported: 8, timeout: 15 };
const ERROR_TEXTS: Record<number, string> = {
  3: 'the device is not accessible',
  4: 'the link is no longer valid',
  9: 'it has no free link',
  11: 'another program has locked it',
  17: 'an I/O error',
  21: 'no such device address',
};
const READ_BYTES = 16_384;
/** The instrument reports its own timeout; the socket waits longer, to hear it. */
const NETWORK_MARGIN_MS = 1000;
const NO_LOCK_WAIT = 0;

interface Vxi11Address {
  readonly host: string;
  readonly corePort?: number;
  readonly device: string;
}

const deviceError = (code: number): LinkError =>
  code === ERROR.timeout
    ? noAnswer()
    : new LinkError('connection', `VXI-11 error ${code}${code in ERROR_TEXTS ? `, ${ERROR_TEXTS[code]}` : ''}`);

async function findCorePort(host: string, deadline: Deadline): Promise<number> {
  const stream = await openTcp(host, PORTMAPPER.port, deadline);
  try {
    const portmapper = new RpcClient(stream, PORTMAPPER.program, PORTMAPPER.version);
    const reply = await portmapper.call(PORTMAPPER.getPort, [CORE.program, CORE.version, PORTMAPPER.tcp, 0], deadline);
    const port = reply.word();
    if (port > 0 && port <= 65_535) return port;
    throw new LinkError(
      'connection',
      'it does not offer VXI-11',
      'Switch VXI-11 on in its LAN menu, or use its raw socket.',
    );
  } finally {
    await stream.close();
  }
}

export async function openVxi11({ host, corePort, device }: Vxi11Address, deadline: Deadline): Promise<Transport> {
  const stream = await openTcp(host, corePort ?? (await findCorePort(host, deadline)), deadline);
  try {
    const core = new RpcClient(stream, CORE.program, CORE.version);
    const reply = await core.call(PROCEDURE.createLink, [process.pid, 0, NO_LOCK_WAIT, device], deadline);
    const error = reply.word();
    if (error !== 0) throw deviceError(error);
    const [linkId, _abortPort, maxWriteBytes] = [reply.word(), reply.word(), reply.word()];
    return new Vxi11Transport(stream, core, linkId, maxWriteBytes || READ_BYTES);
  } catch (error) {
    await stream.close();
    throw error;
  }
}

class Vxi11Transport implements Transport {
  /** A call is unanswered or has failed, so the next one might queue behind it for ever. */
  private broken = false;

  constructor(
    private readonly stream: ByteStream,
    private readonly core: RpcClient,
    private readonly linkId: number,
    private readonly maxWriteBytes: number,
  ) {}

  get usable(): boolean {
    return this.stream.usable && !this.broken;
  }

  async write(text: string, terminator: string, deadline: Deadline): Promise<void> {
    for (let rest = text + terminator; rest !== ''; ) {
      const piece = rest.slice(0, this.maxWriteBytes);
      const flags = piece === rest ? FLAG_END : 0;
      const reply = await this.call(PROCEDURE.write, [remainingMs(deadline), NO_LOCK_WAIT, flags, piece], deadline);
      rest = rest.slice(Math.min(reply.word(), piece.length));
      if (rest !== '' && remainingMs(deadline) === 0) throw noAnswer();
    }
  }

  async read(deadline: Deadline): Promise<string> {
    // Some GPIB instruments end a reply with a line feed and no EOI.
    const args = [READ_BYTES, remainingMs(deadline), NO_LOCK_WAIT, FLAG_TERMINATOR, LINE_FEED];
    const reply = await this.call(PROCEDURE.read, args, deadline);
    const ended = (reply.word() & REASON_END) !== 0;
    const bytes = reply.opaque();
    return ended && !bytes.endsWith('\n') ? `${bytes}\n` : bytes;
  }

  takeUnread(): string {
    return '';
  }

  clear(deadline: Deadline): Promise<boolean> {
    return this.control(PROCEDURE.clear, deadline);
  }

  async goLocal(deadline: Deadline): Promise<void> {
    await this.control(PROCEDURE.local, deadline);
  }

  /** Some instruments need a restart once they have leaked a few links, so even a broken one is destroyed. */
  async close(): Promise<void> {
    if (this.usable) await this.call(PROCEDURE.destroyLink, [], deadlineIn(0)).catch(() => undefined);
    else if (this.stream.usable) this.core.post(PROCEDURE.destroyLink, [this.linkId]);
    await this.stream.close();
  }

  /** Resolves to false where the server cannot do it, which it may say in either of two ways. */
  private async control(procedure: number, deadline: Deadline): Promise<boolean> {
    try {
      await this.call(procedure, [0, NO_LOCK_WAIT, remainingMs(deadline)], deadline);
      return true;
    } catch (error) {
      if (!(error instanceof MissingProcedure)) throw error;
      this.broken = false;
      return false;
    }
  }

  private async call(procedure: number, args: XdrValue[], deadline: Deadline): Promise<XdrReader> {
    this.broken = true;
    const reply = await this.core.call(procedure, [this.linkId, ...args], extended(deadline, NETWORK_MARGIN_MS));
    const error = reply.word();
    this.broken = error !== 0 && error !== ERROR.timeout;
    if (error === ERROR.unsupported) throw new MissingProcedure(procedure);
    if (error !== 0) throw deviceError(error);
    return reply;
  }
}
