// The binary protocol of the NanoVNA V2 and the LiteVNA. Numbers are little-endian.
import { type Complex, divide, magnitude } from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import type { Transaction } from '../links/link';

export interface Register {
  readonly address: number;
  readonly bytes: 1 | 2 | 8;
}

export const REGISTER = {
  startHz: { address: 0x00, bytes: 8 },
  stepHz: { address: 0x10, bytes: 8 },
  points: { address: 0x20, bytes: 2 },
  valuesPerFrequency: { address: 0x22, bytes: 2 },
  mode: { address: 0x26, bytes: 1 },
  fifo: { address: 0x30, bytes: 1 },
  variant: { address: 0xf0, bytes: 1 },
  protocol: { address: 0xf1, bytes: 1 },
  hardware: { address: 0xf2, bytes: 1 },
  major: { address: 0xf3, bytes: 1 },
  minor: { address: 0xf4, bytes: 1 },
} as const satisfies Record<string, Register>;

const OPCODE = { read: 0x10, readFifo: 0x18, write: 0x20 };
const RECORD_BYTES = 32;

/** Completes any command that was torn off, and is otherwise ignored. */
export const NOTHING = '\0'.repeat(8);

export function writeCommand({ address, bytes }: Register, value: number): string {
  const data = Buffer.alloc(8);
  data.writeBigUInt64LE(BigInt(value));
  return String.fromCharCode(OPCODE.write + Math.log2(bytes), address) + data.toString('latin1', 0, bytes);
}

/** No read is wider than four bytes. */
const readCommand = ({ address, bytes }: Register): string =>
  bytes === 8
    ? String.fromCharCode(OPCODE.read + 2, address, OPCODE.read + 2, address + 4)
    : String.fromCharCode(OPCODE.read + Math.log2(bytes), address);

export async function readRegisters(line: Transaction, registers: readonly Register[]): Promise<number[]> {
  await line.write(registers.map(readCommand).join(''));
  const values: number[] = [];
  for (const { bytes } of registers) {
    values.push(Number(Buffer.from((await line.readBytes(bytes)).padEnd(8, '\0'), 'latin1').readBigUInt64LE()));
  }
  return values;
}

export interface FifoRecord {
  readonly index: number;
  /** Undefined where nothing went forward. */
  readonly s21?: Complex;
  readonly checksumHolds: boolean;
}

function recordIn(bytes: Buffer): FifoRecord {
  const wave = (offset: number): Complex => ({ re: bytes.readInt32LE(offset), im: bytes.readInt32LE(offset + 4) });
  const checksum = bytes.subarray(0, 31).reduce((sum, byte) => (sum ^ (2 * sum + 1) ^ byte) & 0xff, 0x46);
  return {
    index: bytes.readUInt16LE(24),
    s21: magnitude(wave(0)) > 0 ? divide(wave(16), wave(0)) : undefined,
    checksumHolds: checksum === bytes[31],
  };
}

/** At most 255. */
export async function readFifo(line: Transaction, count: number, timeoutMs: number): Promise<FifoRecord[]> {
  await line.write(String.fromCharCode(OPCODE.readFifo, REGISTER.fifo.address, count));
  const bytes = Buffer.from(await line.readBytes(count * RECORD_BYTES, timeoutMs), 'latin1');
  return range(count).map((k) => recordIn(bytes.subarray(k * RECORD_BYTES, (k + 1) * RECORD_BYTES)));
}
