import type { Peer, Station } from '../station';
import { Mailbox } from './mailbox';
import type { Endpoint } from './wire';

const ESCAPE = '\x1b';
const MAX_LINE_BYTES = 1 << 20;
/** What `++eos` 0 to 3 appends. */
const ENDINGS = ['\r\n', '\r', '\n', ''];

/** Each setting's limits and its value at power-up. */
const SETTINGS = new Map<string, { readonly min: number; readonly max: number; readonly initial: number }>([
  ['addr', { min: 0, max: 30, initial: 0 }],
  ['auto', { min: 0, max: 1, initial: 1 }],
  ['eoi', { min: 0, max: 1, initial: 1 }],
  ['eos', { min: 0, max: 3, initial: 0 }],
  ['eot_char', { min: 0, max: 255, initial: 10 }],
  ['eot_enable', { min: 0, max: 1, initial: 0 }],
  ['mode', { min: 0, max: 1, initial: 1 }],
  ['read_tmo_ms', { min: 1, max: 3000, initial: 500 }],
  ['savecfg', { min: 0, max: 1, initial: 1 }],
]);

interface Line {
  readonly forAdapter: boolean;
  readonly text: string;
}

/** Cuts a stream at each CR or LF. In data, an ESC keeps the next character and a bare `+` is lost. */
function lineCutter(onLine: (line: Line) => void): (text: string) => void {
  let [raw, data, escaped] = ['', '', false];
  return (text) => {
    for (const character of text) {
      if (!escaped && (character === '\r' || character === '\n' || raw.length > MAX_LINE_BYTES)) {
        if (raw !== '') onLine({ forAdapter: raw.startsWith('++'), text: data });
        [raw, data] = ['', ''];
        continue;
      }
      raw += character;
      if (escaped || (character !== ESCAPE && character !== '+')) data += character;
      escaped = !escaped && character === ESCAPE;
    }
  };
}

/** A Prologix controller and its bus. Settings and unread replies outlast a connection, as they do on the real one. */
export class PrologixAdapter implements Endpoint {
  private readonly bus: ReadonlyMap<number, Mailbox>;
  private readonly settings = Object.fromEntries([...SETTINGS].map(([name, { initial }]) => [name, initial]));
  private peer?: Peer;
  private queue = Promise.resolve();

  constructor(
    private readonly kind: 'ETHERNET' | 'USB',
    stations: ReadonlyMap<number, Station>,
  ) {
    const drop = (): void => this.peer?.drop();
    this.bus = new Map([...stations].map(([address, station]) => [address, new Mailbox(station, drop)]));
  }

  /** It serves one controller, so a new connection ends the last. */
  connect(peer: Peer): { write(text: string): void } {
    this.peer?.drop();
    this.peer = peer;
    this.addressed?.abandonRead();
    const take = async ({ forAdapter, text }: Line): Promise<void> => {
      if (peer !== this.peer) return;
      const reply = await (forAdapter ? this.obey(text) : this.send(text));
      if (reply !== undefined) peer.reply(reply);
    };
    return {
      write: lineCutter((line) => {
        this.queue = this.queue.then(() => take(line));
      }),
    };
  }

  private get addressed(): Mailbox | undefined {
    return this.settings.mode === 1 ? this.bus.get(this.settings.addr) : undefined;
  }

  private async send(text: string): Promise<string | undefined> {
    this.addressed?.write(text + ENDINGS[this.settings.eos], this.settings.eoi === 1);
    return this.settings.auto === 1 ? this.read() : undefined;
  }

  /** An instrument that is too slow gives nothing at all. */
  private async read(): Promise<string | undefined> {
    const { read_tmo_ms, eot_enable, eot_char } = this.settings;
    const reply = await this.addressed?.read(read_tmo_ms);
    return reply && reply.text + (eot_enable ? String.fromCharCode(eot_char) : '');
  }

  private async obey(command: string): Promise<string | undefined> {
    const [name, argument] = command.trim().toLowerCase().split(/\s+/);
    const limits = SETTINGS.get(name);
    if (limits && argument === undefined) return `${this.settings[name]}\r\n`;
    const value = Number(argument);
    if (limits && Number.isInteger(value) && value >= limits.min && value <= limits.max) this.settings[name] = value;
    else if (name === 'read') return this.read();
    else if (name === 'ver') return `Prologix GPIB-${this.kind} Controller version 6.107 VIRTUAL\r\n`;
    else if (name === 'spoll') return this.addressed && `${this.addressed.status}\r\n`;
    else if (name === 'clr') this.addressed?.clear();
    else if (!['loc', 'llo', 'ifc', 'trg', 'rst'].includes(name)) return 'Unrecognized command\r\n';
    return undefined;
  }
}
