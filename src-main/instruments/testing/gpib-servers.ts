// Stand-ins for a LAN-GPIB gateway and a Prologix adapter. Both keep a reply until it is fetched or cleared.
import type { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { listen, onLines } from './loopback';
import type { StandIn } from './stand-in';

class Talker {
  private output = '';
  private wake = (): void => undefined;

  constructor(private readonly instrument: StandIn) {}

  listen(message: string): void {
    void this.instrument.handle(message).then((reply) => {
      if (reply === undefined) return;
      this.output += `${reply}\n`;
      this.wake();
    });
  }

  async talk(timeoutMs: number, most = Infinity): Promise<string> {
    const replied = new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    if (this.output === '') await Promise.race([replied, delay(timeoutMs, undefined, { ref: false })]);
    const text = this.output.slice(0, Math.min(most, this.output.indexOf('\n') + 1));
    this.output = this.output.slice(text.length);
    return text;
  }

  clear(): void {
    this.output = '';
  }
}

const talkersOf = (bus: Readonly<Record<number, StandIn>>): Map<number, Talker> =>
  new Map(Object.entries(bus).map(([address, instrument]) => [Number(address), new Talker(instrument)]));

export async function servePrologix(bus: Readonly<Record<number, StandIn>>, version: string) {
  const talkers = talkersOf(bus);
  /** Every line received, escapes included. */
  const lines: string[] = [];
  let address = 0;
  let queue = Promise.resolve();
  const carryOut = async (socket: Socket, line: string): Promise<void> => {
    lines.push(line === '++loc' ? `++loc ${address}` : line);
    if (line === '++ver') socket.write(`${version}\r\n`);
    else if (line.startsWith('++addr ')) address = Number(line.slice(7));
    else if (line === '++clr') talkers.get(address)?.clear();
    else if (line === '++read eoi') socket.write((await talkers.get(address)?.talk(100)) ?? '');
    else if (!line.startsWith('++')) talkers.get(address)?.listen(line.replaceAll('\x1b', ''));
  };
  const server = await listen((socket) =>
    onLines(socket, (line) => {
      queue = queue.then(() => carryOut(socket, line));
    }),
  );
  return { server, lines };
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [i, value] of values.entries()) bytes.writeUInt32BE(value, 4 * i);
  return bytes;
}

const opaqueAt = (args: Buffer, word: number): string =>
  args.toString('latin1', 4 * word + 4, 4 * word + 4 + args.readUInt32BE(4 * word));

/** Every reply is preceded by one to an old call, and is cut into two fragments. */
function serveRpc(socket: Socket, handle: (procedure: number, args: Buffer) => Promise<Buffer>): void {
  let input = Buffer.alloc(0);
  socket.on('data', (bytes) => {
    input = Buffer.concat([input, bytes]);
    while (input.length >= 4 && input.length >= 4 + input.readUInt16BE(2)) {
      const call = input.subarray(4, 4 + input.readUInt16BE(2));
      input = input.subarray(4 + call.length);
      void handle(call.readUInt32BE(20), call.subarray(40)).then((results) => {
        const stale = words(0x8000_001c, 0xdead, 1, 0, 0, 0, 0, 17);
        const head = words(24, call.readUInt32BE(0), 1, 0, 0, 0, 0);
        socket.write(Buffer.concat([stale, head, words(0x8000_0000 + results.length), results]));
      });
    }
  });
}

/** Takes and gives only a few bytes at a time. A link's id is its GPIB address. */
export async function serveGateway(bus: Readonly<Record<number, StandIn>>, host?: string) {
  const PIECE_BYTES = 30;
  const talkers = talkersOf(bus);
  const events: string[] = [];
  const partial = new Map<number, string>();
  const handle = async (procedure: number, args: Buffer): Promise<Buffer> => {
    const link = procedure === 10 ? Number(/^gpib0,(\d+)$/.exec(opaqueAt(args, 3))?.[1]) : args.readUInt32BE(0);
    const talker = talkers.get(link);
    if (!talker) return words(21, 0, 0, 0);
    if (procedure === 11) {
      const piece = opaqueAt(args, 4);
      if (piece.length > PIECE_BYTES) return words(5, 0);
      const message = (partial.get(link) ?? '') + piece;
      const ended = (args.readUInt32BE(12) & 8) !== 0;
      partial.set(link, ended ? '' : message);
      if (ended) talker.listen(message.trimEnd());
      return words(0, piece.length);
    }
    if (procedure === 12) {
      const text = await talker.talk(args.readUInt32BE(8), PIECE_BYTES);
      const padded = Buffer.from(text.padEnd(Math.ceil(text.length / 4) * 4, '\0'));
      return Buffer.concat([words(text ? 0 : 15, text.endsWith('\n') ? 4 : 0, text.length), padded]);
    }
    events.push(`${{ 10: 'create', 15: 'clear', 17: 'local', 23: 'destroy' }[procedure]} ${link}`);
    if (procedure === 15) talker.clear();
    return procedure === 10 ? words(0, link, 0, PIECE_BYTES) : words(0);
  };
  return { server: await listen((socket) => serveRpc(socket, handle), host), events };
}

/** Answers on port 111 of `host`, and keeps the arguments of each call. */
export async function servePortmapper(host: string, corePort: number): Promise<string[]> {
  const calls: string[] = [];
  const handle = async (procedure: number, args: Buffer): Promise<Buffer> => {
    calls.push(`${procedure} ${args.toString('hex')}`);
    return words(corePort);
  };
  await listen((socket) => serveRpc(socket, handle), host, 111);
  return calls;
}
