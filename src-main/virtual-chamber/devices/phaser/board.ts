import { type Complex, complexSum, multiply, scale } from '../../../../shared/math/complex';
import type { Beamformer } from '../../band/beamformer';
import { Adar1000 } from './adar1000';
import { choice, constant, flag, type IioChannel, type IioContext, type IioDevice, integer } from './iio';
import type { PhaserOptions } from './options';

/** The index of the element on each chip's channels. Chip 0 feeds the Pluto's first receiver. */
export const CHIP_ELEMENTS = [
  [6, 7, 4, 5],
  [2, 3, 0, 1],
];
const PINS = ['DIV_S0', 'RX_LOAD', 'TR', 'DIV_S1', 'DIV_S2', 'DIV_MR', 'VCTRL_1', 'VCTRL_2', 'TX_SW', 'BURST'];
/** The synthesizer sees the oscillator through a divider. */
const LO_DIVIDER = 4;
const LO_RANGE_HZ = [10.5e9, 13e9];

/** The CN0566: two beamformer chips, each behind a mixer, and their local oscillator. */
export class PhaserBoard {
  /** Writes of a bias or a reset. */
  readonly hazards: string[] = [];
  private readonly chips: readonly Adar1000[];
  private readonly pins = new Map(PINS.map((label) => [label, flag(0)]));
  private readonly synthesizer = {
    frequency: integer(3e9, 0, 13e9),
    powerdown: flag(0),
    ramp_mode: choice(['disabled', 'continuous_sawtooth', 'continuous_triangular', 'single_sawtooth_burst']),
  };

  constructor(
    private readonly beamformer: Beamformer,
    private readonly options: PhaserOptions,
  ) {
    const onHazard = (what: string): void => void this.hazards.push(what);
    this.chips = CHIP_ELEMENTS.map(
      (indexes, n) => new Adar1000({ name: `adar1000_${n}`, indexes, beamformer, onHazard }, options),
    );
  }

  /** What the mixers put out for a source at this frequency, if anything. An oscillator above it inverts the phases. */
  mixed(sourceHz: number): { readonly frequencyHz: number; readonly waves: Complex[] } | undefined {
    const { frequency, powerdown, ramp_mode } = this.synthesizer;
    const loHz = LO_DIVIDER * frequency.value;
    const isSteady =
      !powerdown.value && ramp_mode.value === 'disabled' && loHz >= LO_RANGE_HZ[0] && loHz <= LO_RANGE_HZ[1];
    if (!isSteady || !this.pins.get('VCTRL_1')?.value) return undefined;
    const waves = this.chips.map((chip) => this.sum(chip, sourceHz));
    return {
      frequencyHz: Math.abs(loHz - sourceHz),
      waves: waves.map(({ re, im }) => ({ re, im: loHz > sourceHz ? -im : im })),
    };
  }

  context(serial: string): IioContext {
    const pins = [...this.pins].map(
      ([label, raw], n): IioChannel => ({
        id: `voltage${n}`,
        type: 'output',
        attributes: { label: constant(label), raw },
      }),
    );
    const muxOut: IioChannel = {
      id: 'voltage0',
      type: 'input',
      attributes: { label: constant('MUXOUT'), raw: constant('0') },
    };
    const chipDevice = (n: number): IioDevice => ({
      id: `iio:device${4 - n}`,
      name: this.chips[n].wiring.name,
      label: this.options.labelled ? `BEAM${n}` : undefined,
      channels: this.chips[n].channels(),
      attributes: this.chips[n].attributes(),
      debugAttributes: this.chips[n].debugAttributes(),
    });
    return {
      description: `Linux phaser 5.10.63-v7l+ ${serial}`,
      attributes: {
        hw_carrier: `Raspberry Pi 4 Model B ${serial}`,
        hw_serial: serial,
        dtoverlay: 'rpi-cn0566,gpio-shutdown',
      },
      devices: [
        { id: 'iio:device0', name: 'one-bit-adc-dac', channels: [muxOut, ...pins] },
        {
          id: 'iio:device2',
          name: 'adf4159',
          channels: [{ id: 'altvoltage0', type: 'output', attributes: this.synthesizer }],
        },
        chipDevice(1),
        chipDevice(0),
      ],
    };
  }

  private sum(chip: Adar1000, sourceHz: number): Complex {
    const { model } = this.beamformer;
    const trPin = this.pins.get('TR')?.value ?? 0;
    return complexSum(
      chip.wiring.indexes.flatMap((index, channel) => {
        const weight = model.weight(index, sourceHz, model.nowMs());
        return weight ? [scale(multiply(weight, model.overTheAir(index, sourceHz)), chip.enabled(channel, trPin))] : [];
      }),
    );
  }
}
