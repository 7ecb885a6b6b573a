import type { Socket } from 'node:net';

const LAST_FRAGMENT = 2 ** 31;
const MAX_RECORD_BYTES = 1 << 21;
const ACCEPT = { success: 0, noProgram: 1, wrongVersion: 2, noProcedure: 3, badArguments: 4 } as const;

/** An XDR value: an unsigned integer, or opaque bytes as Latin-1 text. */
export type Xdr = number | string;

export class XdrReader {
  private offset = 0;

  constructor(private readonly bytes: Buffer) {}

  /** Throws a RangeError at the end of the record. */
  integer(): number {
    this.offset += 4;
    return this.bytes.readUInt32BE(this.offset - 4);
  }

  integers(count: number): number[] {
    return Array.from({ length: count }, () => this.integer());
  }

  opaque(): string {
    const length = this.integer();
    const start = this.offset;
    if (start + length > this.bytes.length) throw new RangeError('The record ends inside a string.');
    this.offset += 4 * Math.ceil(length / 4);
    return this.bytes.toString('latin1', start, start + length);
  }
}

function encode(value: Xdr): Buffer {
  const bytes = Buffer.alloc(typeof value === 'number' ? 4 : 4 + 4 * Math.ceil(value.length / 4));
  bytes.writeUInt32BE(typeof value === 'number' ? value : value.length);
  if (typeof value === 'string') bytes.write(value, 4, 'latin1');
  return bytes;
}

export interface RpcProgram {
  readonly number: number;
  readonly version: number;
  readonly procedures: Readonly<Record<number, (call: XdrReader) => Xdr[] | Promise<Xdr[]>>>;
}

/** The accept status and the results. */
async function dispatch(program: RpcProgram, call: XdrReader): Promise<Xdr[]> {
  try {
    const [, , number, version, procedure] = call.integers(5);
    for (const _ of ['credentials', 'verifier']) {
      call.integer();
      call.opaque();
    }
    if (number !== program.number) return [ACCEPT.noProgram];
    if (version !== program.version) return [ACCEPT.wrongVersion, program.version, program.version];
    if (procedure === 0) return [ACCEPT.success];
    const run = program.procedures[procedure];
    return run ? [ACCEPT.success, ...(await run(call))] : [ACCEPT.noProcedure];
  } catch (error) {
    if (error instanceof RangeError) return [ACCEPT.badArguments];
    throw error;
  }
}

/** Answers ONC RPC calls on a TCP connection, in the order that they came. */
export function serveRpc(socket: Socket, program: RpcProgram): void {
  let received = Buffer.alloc(0);
  let record = Buffer.alloc(0);
  let queue = Promise.resolve();
  const answer = async (bytes: Buffer): Promise<void> => {
    if (socket.destroyed || bytes.length < 4) return;
    const call = new XdrReader(bytes);
    // The call's id, "reply", "accepted" and an empty verifier.
    const header = [call.integer(), 1, 0, 0, ''];
    const reply = Buffer.concat([...header, ...(await dispatch(program, call))].map(encode));
    socket.write(Buffer.concat([encode(LAST_FRAGMENT + reply.length), reply]));
  };
  socket.on('data', (bytes) => {
    received = Buffer.concat([received, bytes]);
    while (received.length >= 4) {
      const mark = received.readUInt32BE();
      const end = 4 + (mark % LAST_FRAGMENT);
      if (record.length + end > MAX_RECORD_BYTES) socket.destroy();
      if (socket.destroyed || received.length < end) return;
      const soFar = Buffer.concat([record, received.subarray(4, end)]);
      received = received.subarray(end);
      record = mark >= LAST_FRAGMENT ? Buffer.alloc(0) : soFar;
      if (mark >= LAST_FRAGMENT) queue = queue.then(() => answer(soFar));
    }
  });
}
