import type { Command } from 'commander';
import type { ChamberOptions } from '../../virtual-chamber/chamber';
import { amount, numberList, repeated } from './chamber-values';

/** The flags of `aflab chamber` for a rack with a network analyzer or a beamformer. */
export interface BandFlags {
  readonly snrDb?: number;
  readonly echoNs?: number;
  readonly repeatability?: number;
  readonly cableDrift?: number;
  readonly delaysPs?: number[];
  readonly dead?: number[];
  readonly stateErrorDeg?: number;
  readonly stateErrorDb?: number;
  readonly stuckBit?: ChamberOptions['stuckBits'];
  readonly swappedBits?: ChamberOptions['swappedBits'];
  readonly refusedCode?: ChamberOptions['refusedCodes'];
}

const element = repeated(/^[1-9]\d*$/, "an element's number", ([number]) => number);
const stuckBit = repeated(
  /^[1-9]\d*,[0-5],[01]$/,
  'a channel, a bit from 0 to 5, and 0 or 1, such as 2,3,0',
  ([channel, bit, at]) => ({ channel, bit, at }),
);
const swappedBits = repeated(
  /^[1-9]\d*,[0-5],[0-5]$/,
  'a channel and two bits from 0 to 5, such as 2,0,4',
  ([channel, ...bits]) => ({ channel, bits }),
);
const refusedCode = repeated(/^[1-9]\d*,\d+$/, 'a channel and a code, such as 2,17', ([channel, code]) => ({
  channel,
  code,
}));

export const addBandFlags = (command: Command): Command =>
  command
    .option('--echo-ns <ns>', 'how late that echo reaches a network analyzer (default: 6)', amount)
    .option('--snr-db <dB>', "from one element to a network analyzer's or the Phaser's noise (default: 60)", amount)
    .option('--repeatability <deg>', 'rms phase error each time that the cable is moved', amount)
    .option('--cable-drift <deg>', "drift of a network analyzer's cables in a minute", amount)
    .option('--delays-ps <list>', "each element's extra delay, in place of the built-in errors", numberList)
    .option('--dead <element>', 'this element or channel gives nothing; may be repeated', element)
    .option('--state-error-deg <deg>', "rms phase error of a board's states (default: 5)", amount)
    .option('--state-error-db <dB>', "rms gain error of a board's states (default: 0.5)", amount)
    .option('--stuck-bit <channel,bit,level>', 'a stuck bit of the 6-bit board; may be repeated', stuckBit)
    .option('--swapped-bits <channel,bit,bit>', 'two swapped bits; may be repeated', swappedBits)
    .option('--refused-code <channel,code>', 'a phase code that the board refuses; may be repeated', refusedCode);

export const bandOptions = (flags: BandFlags): Partial<ChamberOptions> => ({
  signalToNoiseDb: flags.snrDb,
  echoDelayNs: flags.echoNs,
  repeatabilityDeg: flags.repeatability,
  cableDriftDegPerMin: flags.cableDrift,
  elementDelaysPs: flags.delaysPs,
  flaws: { dead: flags.dead },
  stateErrorDeg: flags.stateErrorDeg,
  stateErrorDb: flags.stateErrorDb,
  stuckBits: flags.stuckBit,
  swappedBits: flags.swappedBits,
  refusedCodes: flags.refusedCode,
});
