// The text protocol of iiod, the server behind libiio's ip: addresses.
import { LabError } from '../../../shared/problem';
import { LinkError, quote } from '../link-error';
import { Endpoints } from '../links/endpoints';
import { Link, type Transaction } from '../links/link';
import { parseResource } from '../links/resource';
import type { TrafficLog } from '../traffic-log';
import { type IioContext, parseContext } from './iio-context';

const PORT = 30_431;
const TIMEOUT_MS = 3000;
const ERRORS: Record<number, string> = {
  2: 'there is no such attribute',
  6: 'there is no such channel',
  9: 'the buffer is not open',
  13: 'permission is denied',
  16: 'another program is using it',
  19: 'there is no such device',
  22: 'the value is not valid',
  110: 'it timed out',
};

/** `attribute` is as iiod names it: a device, `INPUT` or `OUTPUT` and a channel if it has one, and the name. */
export interface Write {
  readonly attribute: string;
  readonly value: string | number;
  /** Some kernels lack it. */
  readonly optional?: boolean;
}

/** The socket that a libiio address stands for, as a VISA resource. */
export function socketOf(uri: string): string {
  const [, host, port = PORT] = /^ip:(\[[^\]]+\]|[^:\s]+)(?::(\d+))?$/i.exec(uri) ?? [];
  if (host) return `TCPIP::${host}::${port}::SOCKET`;
  throw new LabError(
    'this is not a network address of libiio',
    'Write it like ip:phaser.local or ip:phaser.local:50901.',
  );
}

const refusal = (command: string, code: number): LinkError =>
  new LinkError(
    'instrument-error',
    `it refused ${quote(command)}: ${ERRORS[-code] ?? `error ${-code}`}`,
    'Check that no other program is using it, and that its software is ADI’s for this kit.',
  );

/** Every reply starts with a count, or with a negative errno. */
async function readCount(line: Transaction): Promise<number> {
  const reply = await line.read();
  if (/^-?\d{1,7}$/.test(reply)) return Number(reply);
  throw new LinkError(
    'garbled',
    `it sent ${quote(reply)} where a count belongs`,
    'Check that the address is that of iiod.',
  );
}

async function run(line: Transaction, command: string): Promise<number> {
  await line.write(`${command}\r\n`);
  const count = await readCount(line);
  if (count < 0) throw refusal(command, count);
  return count;
}

const readText = async (line: Transaction, command: string): Promise<string> =>
  (await line.readBytes((await run(line, command)) + 1)).replace(/[\s\0]{1,8}$/, '');

export class Iiod {
  readonly link: Link;

  constructor(uri: string, traffic?: TrafficLog) {
    const socket = socketOf(uri);
    this.link = new Link(uri, new Endpoints({}).to(socket, parseResource(socket), {}), TIMEOUT_MS, traffic);
    this.link.framing = { terminator: '' };
  }

  /** Asked once more after a fault, since nothing else repeats the first exchange. */
  async context(): Promise<IioContext> {
    const print = (): Promise<string> => this.link.transact((line) => readText(line, 'PRINT'));
    return parseContext(await print().catch(print));
  }

  async send(command: string): Promise<void> {
    await this.link.transact((line) => run(line, command));
  }

  read(attribute: string): Promise<string> {
    return this.link.transact((line) => readText(line, `READ ${attribute}`));
  }

  /** In one packet, and so in one round trip. As libiio does, it ends each value with a NUL and counts that. */
  write(writes: readonly Write[]): Promise<void> {
    return this.link.transact(async (line) => {
      await line.write(
        writes.map(({ attribute, value }) => `WRITE ${attribute} ${`${value}`.length + 1}\r\n${value}\0`).join(''),
      );
      for (const { attribute, value, optional } of writes) {
        const count = await readCount(line);
        if (count < 0 && !optional) throw refusal(`${attribute} ${value}`, count);
      }
    });
  }

  /** It comes in chunks, and only the first has the mask of channels. */
  readBuffer(device: string, byteCount: number, mask: string): Promise<Buffer> {
    const command = `READBUF ${device} ${byteCount}`;
    return this.link.transact(async (line) => {
      const firstCount = await run(line, command);
      const given = firstCount > 0 ? await line.read() : '';
      if (given.toLowerCase() !== mask) throw new LinkError('garbled', `its buffer has the channels ${quote(given)}`);
      let bytes = await line.readBytes(firstCount);
      while (bytes.length < byteCount) {
        const count = await readCount(line);
        if (count <= 0) throw refusal(command, count);
        bytes += await line.readBytes(count);
      }
      return Buffer.from(bytes, 'latin1');
    });
  }
}
