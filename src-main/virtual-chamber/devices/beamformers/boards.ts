import type { Beamformer } from '../../band/beamformer';
import { type BoardOptions, type Codes, SIX_BIT_CODES, VARACTOR_MAX_V } from '../../band/shifters';
import { waitUntil } from '../../waiting';
import { type Device, splitLines } from '../device';

export interface Board {
  readonly serial: string;
  readonly beamformer: Beamformer;
  /** The index of the element behind each of its channels. */
  readonly indexes: readonly number[];
  readonly options: BoardOptions;
}

/** One of a channel's values, which `NAME channel value` sets and `NAME? channel` reads. */
interface Register {
  read(index: number): number;
  takes(value: number, index: number): boolean;
  write(value: number, index: number): void;
}

/** Every line is answered: with `OK` once the board has settled, with a value, or with `ERR` and the reason. */
function lineProtocol(
  { beamformer, indexes }: Board,
  plain: Record<string, () => string>,
  registers: Record<string, Register>,
): Device {
  const answer = (line: string): string => {
    if (Object.hasOwn(plain, line)) return plain[line]();
    const [, name = '', asked, channel, value] = /^([A-Z]+)(?:\? (\d+)| (\d+) (-?\d+(?:\.\d+)?))$/.exec(line) ?? [];
    const [register, index] = [registers[name], indexes[Number(asked ?? channel) - 1]];
    if (!register) return 'ERR unknown command';
    if (index === undefined) return 'ERR no such channel';
    if (asked) return String(register.read(index));
    if (!register.takes(Number(value), index)) return 'ERR value refused';
    register.write(Number(value), index);
    return 'OK';
  };
  return {
    split: splitLines,
    async execute(message) {
      if (message.trim() === '') return undefined;
      const reply = answer(message.trim());
      await waitUntil(beamformer.model.settledAtMs);
      return `${reply}\n`;
    },
  };
}

const isRefused = ({ refusedCodes = [] }: BoardOptions, value: number, index: number): boolean =>
  refusedCodes.some(({ channel, code }) => channel === index + 1 && code === value);

/** `PH` and `ATT` load a channel's codes, and nothing changes until `LATCH`. */
export function sixBitBoard(board: Board): Device {
  const { serial, beamformer, options } = board;
  const loaded = new Map<number, Codes>();
  const codesOf = (index: number): Codes => loaded.get(index) ?? beamformer.codes[index];
  const register = (key: 'phase' | 'gain'): Register => ({
    read: (index) => codesOf(index)[key] ?? 0,
    takes: (code, index) =>
      Number.isInteger(code) &&
      code >= 0 &&
      code < SIX_BIT_CODES &&
      !(key === 'phase' && isRefused(options, code, index)),
    write: (code, index) => loaded.set(index, { ...codesOf(index), [key]: code }),
  });
  const latch = (): string => {
    beamformer.apply(loaded);
    return 'OK';
  };
  return lineProtocol(
    board,
    { 'ID?': () => `BF6,${serial},1.0`, LATCH: latch },
    { PH: register('phase'), ATT: register('gain') },
  );
}

/** `V` sets a channel's tuning voltage at once. */
export function varactorBoard(board: Board): Device {
  const { serial, beamformer, options } = board;
  const exists = (volts: number): boolean =>
    options.varactorStates?.some((state) => state.volts === volts) ?? (volts >= 0 && volts <= VARACTOR_MAX_V);
  const voltage: Register = {
    read: (index) => beamformer.codes[index].phase,
    takes: (volts, index) => exists(volts) && !isRefused(options, volts, index),
    write: (volts, index) => beamformer.apply(new Map([[index, { phase: volts }]])),
  };
  return lineProtocol(board, { 'ID?': () => `VPS,${serial},1.0` }, { V: voltage });
}
