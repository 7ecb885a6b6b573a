import { type Complex, fromPolar, multiply } from '../../../../shared/math/complex';
import type { Random } from '../../../../shared/math/random';
import { range } from '../../../../shared/math/range';
import { bandStream, within } from '../../physics/streams';
import { waitUntil } from '../../waiting';
import type { Device } from '../device';
import { type Emulate, FREE_SWEEP_MS, NetworkAnalyzer } from './analyzer';

const REGISTER = {
  start: 0,
  step: 0x10,
  points: 0x20,
  repeats: 0x22,
  mode: 0x26,
  fifo: 0x30,
  averaging: 0x40,
  power: 0x42,
};
const IDENTITY_REGISTERS = 0xf0;
/** A V2 has no serial number to mark. Its protocol register holds a V, where a real one's holds 1. */
const VIRTUAL_PROTOCOL = 0x56;
const OPCODE = { nothing: 0, indicate: 0x0d, read: 0x10, readFifo: 0x18, write: 0x20, writeFifo: 0x28 };
const SCREEN_MODE = 2;
const FIFO_RECORDS = 128;
/** So many records were already being measured when the FIFO was cleared. */
const RECORDS_UNDER_WAY = 2;
const FORWARD_COUNTS = 2 ** 28;

interface Variant {
  readonly hardware: number;
  readonly firmware: readonly [major: number, minor: number];
  readonly maxHz: number;
  /** A LiteVNA has no checksum, and forgets the sweep when it gives the screen back. */
  readonly isLite?: boolean;
}

/** An unknown opcode, such as a letter, swallows the two bytes after it. */
function commandLength(text: string, at: number): number {
  const opcode = text.charCodeAt(at);
  if (opcode === OPCODE.nothing || opcode === OPCODE.indicate) return 1;
  if (opcode >= OPCODE.read && opcode <= OPCODE.read + 2) return 2;
  if (opcode >= OPCODE.write && opcode <= OPCODE.write + 3) return 2 + 2 ** (opcode - OPCODE.write);
  return opcode === OPCODE.writeFifo ? 3 + (text.charCodeAt(at + 2) || 0) : 3;
}

const split: Device['split'] = (received) => {
  const messages: string[] = [];
  let at = 0;
  for (let end = commandLength(received, 0); end <= received.length; end += commandLength(received, at)) {
    messages.push(received.slice(at, end));
    at = end;
  }
  return { messages, rest: received.slice(at) };
};

const checksum = (bytes: Buffer): number => bytes.reduce((c, byte) => (c ^ (2 * c + 1) ^ byte) & 0xff, 0x46);

/** It never stops sweeping. `analyzer` holds the screen's settings, and the registers those of the USB sweep. */
class NanoVnaV2 {
  /** With room for a wide write at the last address. */
  private readonly registers = Buffer.alloc(256 + 8);
  private readonly random: Random;
  /** Counts records from the start of a sweep. */
  private position = 0;
  /** The records at the head of the FIFO, and when they were measured. */
  private waiting = { count: FIFO_RECORDS, atMs: -Infinity };

  constructor(
    private readonly analyzer: NetworkAnalyzer,
    private readonly variant: Variant,
  ) {
    this.random = bandStream(analyzer.model.seed, 'receiver');
    this.registers.set([2, VIRTUAL_PROTOCOL, variant.hardware, ...variant.firmware], IDENTITY_REGISTERS);
    this.registers[REGISTER.averaging] = Number(analyzer.settings.own.averaging);
    this.registers[REGISTER.power] = Number(analyzer.settings.own.power);
    this.loadScreenSweep();
  }

  async execute(message: string): Promise<string | undefined> {
    const bytes = Buffer.from(message, 'latin1');
    const [opcode, address, count] = bytes;
    if (opcode === OPCODE.indicate) return '2';
    if (opcode === OPCODE.readFifo && address === REGISTER.fifo) return this.readFifo(count);
    if (opcode >= OPCODE.read && opcode <= OPCODE.read + 2) {
      return this.registers.toString('latin1', address, address + 2 ** (opcode - OPCODE.read));
    }
    if (opcode >= OPCODE.write && opcode <= OPCODE.write + 3) this.write(address, bytes.subarray(2));
    return undefined;
  }

  private get points(): number {
    return Math.max(1, this.registers.readUInt16LE(REGISTER.points));
  }

  private get repeats(): number {
    return Math.max(1, this.registers.readUInt16LE(REGISTER.repeats));
  }

  private loadScreenSweep(): void {
    const { startHz, stopHz, points } = this.analyzer.settings;
    this.registers.writeBigUInt64LE(BigInt(startHz), REGISTER.start);
    this.registers.writeBigUInt64LE(BigInt(Math.round((stopHz - startHz) / (points - 1))), REGISTER.step);
    this.registers.writeUInt16LE(points, REGISTER.points);
    this.registers.writeUInt16LE(1, REGISTER.repeats);
  }

  private write(address: number, value: Buffer): void {
    const { analyzer, registers } = this;
    if (address < IDENTITY_REGISTERS) value.copy(registers, address);
    const usbMode = !(address === REGISTER.mode && value[0] === SCREEN_MODE);
    analyzer.change({ own: { usbMode, averaging: registers[REGISTER.averaging], power: registers[REGISTER.power] } });
    if (!usbMode && this.variant.isLite) this.loadScreenSweep();
    if (address !== REGISTER.fifo) return;
    this.position = Math.floor(this.random.uniform() * this.points * this.repeats);
    this.waiting = { count: RECORDS_UNDER_WAY, atMs: analyzer.model.nowMs() - FREE_SWEEP_MS };
    analyzer.model.countSweep();
  }

  private async readFifo(count: number): Promise<string> {
    const { model } = this.analyzer;
    await waitUntil(model.nowMs() + (model.timing.sweepMs * count) / (this.points * this.repeats));
    const { waiting } = this;
    const nowMs = model.nowMs();
    const records = range(count).map((i) => this.nextRecord(i < waiting.count ? waiting.atMs : nowMs));
    // Until it is next read or cleared, the FIFO fills with what the analyzer sees now.
    this.waiting =
      count < waiting.count ? { ...waiting, count: waiting.count - count } : { count: FIFO_RECORDS, atMs: nowMs };
    return Buffer.concat(records).toString('latin1');
  }

  private nextRecord(atMs: number): Buffer {
    const { analyzer, registers, variant } = this;
    const index = Math.floor(this.position++ / this.repeats) % this.points;
    const frequencyHz = Number(
      registers.readBigUInt64LE(REGISTER.start) + BigInt(index) * registers.readBigUInt64LE(REGISTER.step),
    );
    const forward = fromPolar(FORWARD_COUNTS, within(this.random, Math.PI));
    const isUnsettled = index === 0 && variant.firmware[0] === 1 && variant.firmware[1] <= 1;
    const s21 = multiply(analyzer.point('S21', frequencyHz, atMs), isUnsettled ? fromPolar(0.5, 1) : fromPolar(1, 0));
    const waves: Complex[] = [
      forward,
      multiply(forward, analyzer.point('S11', frequencyHz, atMs)),
      multiply(forward, s21),
    ];
    const record = Buffer.alloc(32);
    for (const [i, part] of waves.flatMap(({ re, im }) => [re, im]).entries()) record.writeInt32LE(part | 0, 4 * i);
    record.writeUInt16LE(index, 24);
    if (!variant.isLite) record[31] = checksum(record.subarray(0, 31));
    return record;
  }
}

/** The binary protocol of the NanoVNA V2 and the LiteVNA. Its records are never corrected by the user's calibration. */
export const nanoVnaV2 =
  (variant: Variant): Emulate =>
  (_, model, found) => {
    const asFound = { corrected: false, averaging: false, own: { usbMode: false, averaging: 1, power: 3 } };
    const analyzer = new NetworkAnalyzer(
      model,
      { frequencyHz: [50e3, variant.maxHz], points: [2, 1024], asFound },
      found,
    );
    const instrument = new NanoVnaV2(analyzer, variant);
    return { analyzer, device: { split, execute: (message) => instrument.execute(message) } };
  };
