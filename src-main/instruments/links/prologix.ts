import { setTimeout as delay } from 'node:timers/promises';
import { isTrouble, Trouble } from '../trouble';
import { type ByteStream, openTcp } from './byte-stream';
import type { StreamAddress } from './resource';
import { openSerial } from './serial';
import { Turns } from './turns';
import { extended, type Limit, limitOf, type Route, remainingMs, type Wire, within } from './wire';

const BAUD_RATE = 115_200;
/** The adapter is deaf while it waits for a talker, so it waits briefly and is asked again. */
const READ_TIMEOUT_MS = 500;
const READ_AGAIN_MS = READ_TIMEOUT_MS + 200;
/** An Arduino restarts when its port opens. */
const BOOT_MS = 2000;
const SETUP = ['++mode 1', '++auto 0', '++eoi 1', '++eos 2', '++eot_enable 0', `++read_tmo_ms ${READ_TIMEOUT_MS}`];
const ESCAPE = '\x1b';

const escaped = (text: string): string =>
  [...text].map((char) => (`\r\n+${ESCAPE}`.includes(char) ? ESCAPE + char : char)).join('');

const hasLine = (input: string): boolean => input.trimStart().includes('\n');

async function readLine(stream: ByteStream, limit: Limit): Promise<string> {
  await stream.waitFor(hasLine, limit);
  return stream.take(stream.buffered.indexOf('\n', stream.buffered.search(/\S/)) + 1).trim();
}

/** Repeats `command` while nothing at all comes back. Resolves to how often it was sent. */
async function prompt(stream: ByteStream, command: string, limit: Limit): Promise<number> {
  for (let sent = 1; ; sent++) {
    stream.write(`${command}\n`);
    try {
      const slice = limitOf(Math.min(READ_AGAIN_MS, remainingMs(limit)), limit.signal);
      await stream.waitFor((input) => input.trim() !== '', slice);
      return sent;
    } catch (error) {
      if (!isTrouble(error, 'timeout') || remainingMs(limit) <= 1) throw error;
    }
  }
}

/** A Prologix or AR488 adapter: one connection and one queue for every instrument on its bus. */
export class PrologixBus {
  private readonly turns = new Turns();
  private stream?: ByteStream;
  private version = '';
  private addressed?: string;
  /** A read went unanswered, so its reply could still come while another instrument is addressed. */
  private readPending = false;

  constructor(
    private readonly resource: string,
    private readonly address: StreamAddress,
  ) {}

  route(primary: number, secondary?: number): Route {
    const address = secondary === undefined ? `${primary}` : `${primary} ${96 + secondary}`;
    return { turns: this.turns, flush: 'clear', connect: async (limit) => this.wire(await this.open(limit), address) };
  }

  close(): Promise<void> {
    return this.turns.run(async () => {
      const { stream } = this;
      // Its answer shows that the last ++loc has been carried out.
      if (stream?.usable) await this.synchronise(stream, limitOf(READ_AGAIN_MS)).catch(() => undefined);
      await stream?.close();
    }, true);
  }

  private wire(stream: ByteStream, address: string): Wire {
    const send = async (line: string, limit: Limit): Promise<void> => {
      if (this.readPending || stream.buffered.trim() !== '') await this.synchronise(stream, limit);
      stream.write(`${this.addressed === address ? '' : `++addr ${address}\n`}${line}\n`);
      this.addressed = address;
    };
    return {
      get usable() {
        return stream.usable;
      },
      write: (text, _terminator, limit) => send(escaped(text), limit),
      read: (limit) => this.read(stream, limit),
      takeUnread: () => '',
      clear: (limit) => send('++clr', limit),
      goLocal: (limit) => send('++loc', limit),
      close: async () => undefined,
    };
  }

  private async read(stream: ByteStream, limit: Limit): Promise<string> {
    const wasPending = this.readPending;
    this.readPending = true;
    const requests = stream.buffered.trim() === '' ? await prompt(stream, '++read eoi', limit) : 0;
    const line = await readLine(stream, limit);
    this.readPending = wasPending || requests > 1;
    return `${line}\n`;
  }

  /** The adapter works in order, so everything before its version belongs to earlier reads. */
  private async synchronise(stream: ByteStream, limit: Limit): Promise<void> {
    const patient = extended(limit, READ_AGAIN_MS);
    try {
      stream.write('++ver\n');
      while (!(await readLine(stream, patient)).endsWith(this.version));
      this.readPending = false;
    } catch (error) {
      // Its version may yet arrive and pass for a reply, so this connection is finished.
      await stream.close();
      throw this.adapterTrouble(error);
    }
  }

  private async open(limit: Limit): Promise<ByteStream> {
    if (this.stream?.usable) return this.stream;
    await this.stream?.close();
    const { address } = this;
    try {
      this.stream = await (address.kind === 'socket'
        ? openTcp(address.host, address.port, limit)
        : openSerial(address.path, { baudRate: BAUD_RATE }, limit));
      await this.configure(this.stream, address.kind === 'serial' ? extended(limit, BOOT_MS) : limit);
      return this.stream;
    } catch (error) {
      await this.stream?.close();
      throw this.adapterTrouble(error);
    }
  }

  private async configure(stream: ByteStream, limit: Limit): Promise<void> {
    const requests = await prompt(stream, '++ver', limit);
    this.version = await readLine(stream, limit);
    if (requests > 1) {
      // A slow start may have left a banner and several answers.
      await within(limit, delay(READ_TIMEOUT_MS));
      stream.take();
      stream.write('++ver\n');
      this.version = await readLine(stream, extended(limit, READ_AGAIN_MS));
    }
    // An AR488 takes any ++savecfg as an order to write its EEPROM.
    const isPrologix = /prologix/i.test(this.version) && !/AR488/i.test(this.version);
    stream.write([...(isPrologix ? ['++savecfg 0'] : []), ...SETUP, ''].join('\n'));
    this.addressed = undefined;
    this.readPending = false;
  }

  private adapterTrouble(error: unknown): unknown {
    if (!(error instanceof Trouble)) return error;
    const cause = `its GPIB adapter ${this.resource} failed: ${error.message}`;
    return new Trouble('connection', cause, 'Check the adapter\'s power and cable, and "gpibAdapter".');
  }
}
