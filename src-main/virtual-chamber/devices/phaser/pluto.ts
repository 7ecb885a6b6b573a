import { add, type Complex, fromPolar, magnitude, multiply, scale } from '../../../../shared/math/complex';
import type { Random } from '../../../../shared/math/random';
import { range } from '../../../../shared/math/range';
import { dbToField, fieldToDb } from '../../../../shared/math/units';
import { type BandModel, ONE_ELEMENT } from '../../band/model';
import { bandStream, within } from '../../physics/streams';
import { clamp } from '../network/settings';
import { CHIP_ELEMENTS, type PhaserBoard } from './board';
import {
  type Attribute,
  type Capture,
  choice,
  decimalWithin,
  type IioChannel,
  type IioContext,
  integer,
  kept,
} from './iio';
import type { PhaserOptions } from './options';

/** One element's tone at a gain of 0 dB. */
const ELEMENT_COUNTS = 150;
const ADC_COUNTS = [-2048, 2047] as const;
const GAIN_DB = [-3, 71] as const;
/** Automatic gain control brings each receiver to this, whatever its signal. */
const AGC_COUNTS = 700;
/** The conditions' signal-to-noise ratio is that of a tone found from so many samples. */
const USUAL_SAMPLES = 1024;
const DC_OFFSET_COUNTS: Complex = { re: 3, im: -2 };
const SOURCE = { offsetHz: 3e6, wanderHz: 20e3 };

const decibels = (initial: number, min: number, max: number) =>
  kept(initial, decimalWithin(min, max), (gainDb) => `${gainDb.toFixed(6)} dB`);

/** The Phaser's two-channel receiver, and the free-running source that it listens to. */
export class Pluto {
  readonly sourceHz: number;
  private readonly random: Random;
  private readonly loHz = integer(2.4e9, 70e6, 6e9);
  private readonly sampling = {
    sampling_frequency: integer(30.72e6, 2_083_333, 61.44e6),
    rf_bandwidth: integer(18e6, 200e3, 56e6),
  };
  private readonly receivers;

  constructor(
    private readonly model: BandModel,
    private readonly board: PhaserBoard,
    private readonly options: PhaserOptions,
  ) {
    this.random = bandStream(model.seed, 'receiver');
    this.sourceHz = model.frequencyHz + (options.sourceOffsetHz ?? Math.round(within(this.random, SOURCE.offsetHz)));
    this.receivers = range(options.oneReceiver ? 1 : 2).map(() => ({
      mode: choice(['slow_attack', 'fast_attack', 'hybrid', 'manual']),
      gainDb: decibels(GAIN_DB[1], ...GAIN_DB),
    }));
  }

  context(serial: string): IioContext {
    const paths = this.receivers.flatMap(({ mode, gainDb }, n): IioChannel[] => {
      const hardwaregain: Attribute = {
        read: gainDb.read,
        write: (text) => mode.value === 'manual' && gainDb.write(text),
      };
      return [
        { id: `voltage${n}`, type: 'input', attributes: { gain_control_mode: mode, hardwaregain, ...this.sampling } },
        { id: `voltage${n}`, type: 'output', attributes: { hardwaregain: decibels(-10, -89.75, 0), ...this.sampling } },
      ];
    });
    const frequency: Attribute = { read: this.loHz.read, write: (text) => this.retune(text) };
    const oscillators: IioChannel[] = [
      { id: 'altvoltage0', name: 'RX_LO', type: 'output', attributes: { frequency } },
      { id: 'altvoltage1', name: 'TX_LO', type: 'output', attributes: { frequency: integer(2.45e9, 47e6, 6e9) } },
    ];
    const scanned = range(2 * this.receivers.length).map(
      (n): IioChannel => ({ id: `voltage${n}`, type: 'input', scanIndex: n, attributes: {} }),
    );
    return {
      description: `Linux pluto 5.10.0 ${serial}`,
      attributes: { hw_model: 'Analog Devices PlutoSDR Rev.C (Z7010-AD9361)', hw_serial: serial, fw_version: 'v0.35' },
      devices: [
        { id: 'iio:device0', name: 'ad9361-phy', channels: [...oscillators, ...paths] },
        { id: 'iio:device3', name: 'cf-ad9361-lpc', channels: scanned, capture: this.capture },
      ],
    };
  }

  private async retune(text: string): Promise<boolean> {
    const beforeHz = this.loHz.value;
    const taken = await this.loHz.write(text);
    if (this.options.retuningTurnsPhase && this.loHz.value !== beforeHz)
      this.model.turn(CHIP_ELEMENTS[1], within(this.random, 180));
    return taken;
  }

  /** The tone at each receiver's input, in counts at 0 dB, and how far it turns in a sample. */
  private tones(): { readonly waves: Complex[]; readonly stepRad: number } {
    const mixed = this.board.mixed(this.sourceHz + SOURCE.wanderHz * this.random.normal());
    const offsetHz = (mixed?.frequencyHz ?? 0) - this.loHz.value;
    const rateHz = this.sampling.sampling_frequency.value;
    const cornerHz = Math.min(this.sampling.rf_bandwidth.value, rateHz) / 2;
    const passed = 1 / Math.sqrt(1 + (offsetHz / cornerHz) ** 24);
    // The source runs free, so each buffer begins at any phase.
    const common = fromPolar(ELEMENT_COUNTS * passed, within(this.random, Math.PI));
    const waves = this.receivers.map((_, n) => multiply(common, mixed?.waves[n] ?? { re: 0, im: 0 }));
    return { waves, stepRad: (2 * Math.PI * offsetHz) / rateHz };
  }

  private readonly capture: Capture = (samples, scanIndexes) => {
    const { waves, stepRad } = this.tones();
    const gains = this.receivers.map(({ mode, gainDb }, n) => {
      if (mode.value !== 'manual')
        gainDb.value = clamp(Math.round(fieldToDb(AGC_COUNTS / magnitude(waves[n]))), GAIN_DB);
      return dbToField(gainDb.value);
    });
    const noiseCounts = (ELEMENT_COUNTS * Math.sqrt(USUAL_SAMPLES)) / ONE_ELEMENT;
    return () => {
      this.model.countSweep();
      const bytes = Buffer.alloc(2 * samples * scanIndexes.length);
      for (let i = 0, at = 0; i < samples; i++) {
        const turn = fromPolar(1, stepRad * i);
        const parts = waves.flatMap((wave, n) => {
          const input = add(multiply(wave, turn), scale(this.model.noise(), noiseCounts));
          const { re, im } = add(scale(input, gains[n]), DC_OFFSET_COUNTS);
          return [re, im];
        });
        for (const index of scanIndexes) at = bytes.writeInt16LE(clamp(Math.round(parts[index]), ADC_COUNTS), at);
      }
      return bytes;
    };
  };
}
