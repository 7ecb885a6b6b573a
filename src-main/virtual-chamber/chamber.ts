import type { VirtualInstruments } from '../../shared/plan/schema';
import type { Timing } from './physics/options';
import { startSixBitBoard, startSixBitPowerBoard, startVaractorBoard } from './racks/boards';
import { startGenerators } from './racks/generators';
import { startByHand, startSwitch } from './racks/network';
import type { ChamberOptions } from './racks/options';
import { startPhaser } from './racks/phaser';

export type { ChamberOptions };

/** The app's pace, about 40 ms a reading. */
export const WATCHABLE_TIMING: Timing = { messageMs: 2, settleMs: 10, sweepMs: 24 };

const RACKS = {
  generators: startGenerators,
  'by-hand': startByHand,
  switch: startSwitch,
  '6-bit-board': startSixBitBoard,
  '6-bit-board-power': startSixBitPowerBoard,
  'varactor-board': startVaractorBoard,
  phaser: startPhaser,
} satisfies Record<VirtualInstruments, (options: ChamberOptions) => Promise<unknown>>;

export type Chamber<Kind extends VirtualInstruments = 'generators'> = Awaited<ReturnType<(typeof RACKS)[Kind]>>;
export type AnyChamber = Chamber<VirtualInstruments>;

/**
 * Starts emulated instruments on loopback or pseudo-terminals, over a model of the plan's array. `instruments`
 * overrides the plan's `virtualInstruments`, and gives the result its type.
 */
export async function startChamber<Kind extends VirtualInstruments = 'generators'>(
  options: ChamberOptions & { readonly instruments?: Kind },
): Promise<Chamber<Kind>> {
  const chamber = await RACKS[options.instruments ?? options.plan.virtualInstruments ?? 'generators'](options);
  return chamber as Chamber<Kind>;
}
