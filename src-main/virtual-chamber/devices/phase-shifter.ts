import { maxOf } from '../../../shared/math/statistics';
import type { Output } from '../physics/output';
import { waitUntil } from '../waiting';
import { type Device, splitLines } from './device';
import type { Channel } from './scpi-generator';

export const BOARD_CHANNELS = 4;
const CODES = 64;
const STEP_DEG = 360 / CODES;

/** A serial 6-bit phase-shifter board: `ID?`, `PH channel code` and `PH? channel`. */
export function phaseShifterBoard(outputs: readonly Output[]): Device {
  const answer = async (line: string): Promise<string> => {
    if (line === 'ID?') return 'PS6-4,1.0';
    const [, query, channel, code] = /^PH(\?)? (\d+)(?: (\d+))?$/.exec(line) ?? [];
    const output = outputs[Number(channel) - 1];
    if (output && query && code === undefined) return String(Math.round(output.settings.phaseDeg / STEP_DEG));
    if (!output || query || !(Number(code) < CODES)) return 'ERR';
    output.set({ phaseDeg: Number(code) * STEP_DEG });
    await waitUntil(output.settledAtMs);
    return 'OK';
  };
  return {
    split: splitLines,
    execute: async (message) => (message.trim() === '' ? undefined : `${await answer(message.trim())}\n`),
  };
}

/** The one source behind the boards. Its own phase is common to every element, so it changes no reading. */
export function splitter(outputs: readonly Output[]): Channel {
  let ownPhaseDeg = 0;
  return {
    get settings() {
      return { ...outputs[0].settings, phaseDeg: ownPhaseDeg };
    },
    get settledAtMs() {
      return maxOf(outputs.map((output) => output.settledAtMs));
    },
    set({ phaseDeg = ownPhaseDeg, ...common }) {
      ownPhaseDeg = phaseDeg;
      for (const output of outputs) output.feed(common);
    },
    losePhase() {},
    adoptPhaseAsZero() {
      ownPhaseDeg = 0;
    },
  };
}
