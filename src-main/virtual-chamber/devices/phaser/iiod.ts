import { range } from '../../../../shared/math/range';
import type { Client, Device } from '../device';
import { type Attribute, contextXml, ERRNO, type IioContext, type IioDevice } from './iio';

const USUAL_BUFFERS = 4;
const MAX_BUFFERS = 64;
const MAX_SAMPLES = 1 << 18;
const MAX_READ_BYTES = 1 << 22;
const NO_CLIENT: Client = { drop() {} };

interface OpenBuffer {
  readonly device: IioDevice;
  readonly mask: string;
  readonly capture: () => () => Buffer;
  /** Filled long before they are read, the oldest first. */
  readonly queue: (() => Buffer)[];
}

/** A number is an errno or a count. */
type Answer = number | string;

/** A `WRITE` line is followed by as many bytes as its last word says. */
const split: Device['split'] = (received) => {
  const messages: string[] = [];
  let at = 0;
  for (let end = received.indexOf('\n') + 1; end > 0; end = received.indexOf('\n', at) + 1) {
    const bytes = Number(/^WRITE .* (\d{1,4})\s*$/i.exec(received.slice(at, end))?.[1] ?? 0);
    if (end + bytes > received.length) break;
    messages.push(received.slice(at, end + bytes));
    at = end + bytes;
  }
  return { messages, rest: received.slice(at) };
};

/** From the words after the device: `[INPUT|OUTPUT channel | DEBUG] attribute`. */
function findAttribute(device: IioDevice, words: readonly string[]): Attribute | number {
  const [place, name] = [words.length > 1 ? words[0].toLowerCase() : '', words[words.length - 1]];
  const from = (attributes: IioDevice['attributes'] = {}): Attribute | number =>
    Object.hasOwn(attributes, name) ? attributes[name] : ERRNO.noAttribute;
  if (words.length === 1) return from(device.attributes);
  if (words.length === 2 && place === 'debug') return from(device.debugAttributes);
  if (words.length !== 3 || (place !== 'input' && place !== 'output')) return ERRNO.invalid;
  const channel = device.channels.find(
    ({ id, name: own, type }) => type === place && (id === words[1] || own === words[1]),
  );
  return channel ? from(channel.attributes) : ERRNO.noChannel;
}

/** The text protocol of libiio 0.24's server. A buffer belongs to the connection that opened it. */
export class Iiod implements Device {
  readonly split = split;
  private readonly buffers = new WeakMap<Client, OpenBuffer>();
  private bufferCount = USUAL_BUFFERS;

  constructor(private readonly context: IioContext) {}

  async execute(message: string, client: Client = NO_CLIENT): Promise<string | undefined> {
    const [line] = message.split('\n', 1);
    const [verb, ...words] = line.trim().split(/\s+/);
    if (/^EXIT$/i.test(verb)) client.drop();
    if (/^(EXIT)?$/i.test(verb)) return undefined;
    const answer = await this.answer(verb.toUpperCase(), words, message.slice(line.length + 1), client);
    return typeof answer === 'number' ? `${answer}\n` : answer;
  }

  private async answer(verb: string, [target, ...words]: string[], payload: string, client: Client): Promise<Answer> {
    if (verb === 'VERSION') return '0.24.v0.24  \n';
    if (verb === 'PRINT') return counted(contextXml(this.context));
    if (verb === 'TIMEOUT') return /^\d+$/.test(target) ? 0 : ERRNO.invalid;
    const onDevice: Record<string, (device: IioDevice) => Answer | Promise<Answer>> = {
      READ: (device) => read(findAttribute(device, words)),
      WRITE: (device) => write(findAttribute(device, words.slice(0, -1)), payload),
      GETTRIG: () => ERRNO.noAttribute,
      SET: () => this.setBufferCount(words),
      OPEN: (device) => this.open(device, words, client),
      READBUF: (device) => this.readBuffer(device, Number(words[0]), client),
      CLOSE: (device) =>
        this.buffers.get(client)?.device === device && this.buffers.delete(client) ? 0 : ERRNO.noChannel,
    };
    if (!Object.hasOwn(onDevice, verb) || target === undefined) return ERRNO.invalid;
    const device = this.context.devices.find(({ id, name, label }) => [id, name, label].includes(target));
    return device ? onDevice[verb](device) : ERRNO.noDevice;
  }

  private setBufferCount([name, count]: string[]): number {
    if (name !== 'BUFFERS_COUNT' || !/^[1-9]\d*$/.test(count) || Number(count) > MAX_BUFFERS) return ERRNO.invalid;
    this.bufferCount = Number(count);
    return 0;
  }

  private open(device: IioDevice, [samples, mask]: string[], client: Client): number {
    const { capture: captureAny, channels } = device;
    if (!captureAny || !/^[1-9]\d*$/.test(samples) || !/^[\da-f]{8}$/i.test(mask)) return ERRNO.invalid;
    if (Number(samples) > MAX_SAMPLES) return ERRNO.tooLarge;
    const indexes = range(channels.length).filter((index) => (Number.parseInt(mask, 16) >> index) & 1);
    if (indexes.length === 0) return ERRNO.invalid;
    const capture = (): (() => Buffer) => captureAny(Number(samples), indexes);
    const granted = indexes
      .reduce((bits, index) => bits + 2 ** index, 0)
      .toString(16)
      .padStart(8, '0');
    this.buffers.set(client, { device, mask: granted, capture, queue: range(this.bufferCount).map(capture) });
    return 0;
  }

  /** A buffer that has been read is filled again at once, and waits its turn. */
  private readBuffer(device: IioDevice, bytes: number, client: Client): Answer {
    const buffer = this.buffers.get(client);
    if (buffer?.device !== device) return ERRNO.notOpen;
    if (!(Number.isInteger(bytes) && bytes > 0 && bytes <= MAX_READ_BYTES)) return ERRNO.invalid;
    let reply = '';
    for (let left = bytes; left > 0; ) {
      buffer.queue.push(buffer.capture());
      const [oldest] = buffer.queue.splice(0, 1);
      const chunk = oldest().toString('latin1', 0, left);
      reply += `${chunk.length}\n${reply === '' ? `${buffer.mask}\n` : ''}${chunk}`;
      left -= chunk.length;
    }
    return reply;
  }
}

const counted = (text: string): string => `${text.length}\n${text}\n`;

function read(attribute: Attribute | number): Answer {
  if (typeof attribute === 'number') return attribute;
  return attribute.read ? counted(`${attribute.read()}\0`) : ERRNO.denied;
}

async function write(attribute: Attribute | number, payload: string): Promise<number> {
  if (typeof attribute === 'number') return attribute;
  if (!attribute.write) return ERRNO.denied;
  return (await attribute.write(payload.split('\0', 1)[0].trim())) ? payload.length : ERRNO.invalid;
}
