import { range } from '../../../../shared/math/range';
import { dbToField, fieldToDb, wrap360 } from '../../../../shared/math/units';
import type { Beamformer } from '../../band/beamformer';
import type { Codes } from '../../band/shifters';
import { waitUntil } from '../../waiting';
import { type Attribute, type Attributes, constant, decimalWithin, flag, type IioChannel, integer, kept } from './iio';
import type { PhaserOptions } from './options';

const STEPS = 128;
const STEP_DEG = 360 / STEPS;
const FULL_GAIN = 127;
const UNBIASED_DB = -20;
const RX_ENABLES_REGISTER = 0x2e;
/** The soft reset, and the gate voltages of outside amplifiers. */
const HAZARDOUS_REGISTERS = [0, 0x29, 0x2a, 0x2b, 0x2c, 0x2d, 0x46, 0x47, 0x48, 0x49, 0x4a];
/** The beam in the chip's memory. */
const STORED_BEAM: Codes = { phase: 0, gain: FULL_GAIN };
const OTHER_FLAGS = ['pol', 'sw_drv_en_pol', 'sw_drv_en_tr', 'sw_drv_tr_state', 'tx_en', 'lna_bias_out_enable'];

/** The kernel's driver adds a negative phase's fraction with the wrong sign, and never rounds up to 360°. */
function phaseAttribute() {
  const parse = (text: string): { appliedDeg: number; shownDeg: number } | undefined => {
    const value = decimalWithin(-1e6, 1e6)(text);
    if (value === undefined) return undefined;
    const wantedDeg = wrap360(Math.trunc(value) + Math.abs(value % 1));
    const appliedDeg = Math.min(Math.round(wantedDeg / STEP_DEG), STEPS - 1) * STEP_DEG;
    return { appliedDeg, shownDeg: wantedDeg > 360 - STEP_DEG ? 0 : appliedDeg };
  };
  return kept({ appliedDeg: 0, shownDeg: 0 }, parse, ({ shownDeg }) => shownDeg.toFixed(6));
}

/** It holds a code. Neither driver reads it back as it was written. */
function gainAttribute(oldDriver = false) {
  const inDecibels = (text: string): number | undefined => {
    const gainDb = decimalWithin(-100, 0)(text);
    return gainDb === undefined ? undefined : Math.round(FULL_GAIN * dbToField(gainDb));
  };
  if (oldDriver) return kept(0, inDecibels, (code) => `${fieldToDb(Math.max(code, 1) / FULL_GAIN).toFixed(6)} dB`);
  const asCode = (text: string): number | undefined => decimalWithin(0, FULL_GAIN)(text.replace(/\.\d+$/, ''));
  return kept(0, asCode, (code) => (code === 0 ? '0' : (-code / 1000).toFixed(6)));
}

const channelAttributes = (oldDriver?: boolean) => ({
  attenuation: flag(0),
  hardwaregain: gainAttribute(oldDriver),
  phase: phaseAttribute(),
  powerdown: flag(1),
});

interface Wiring {
  readonly name: string;
  /** The index of the element on each of its channels. */
  readonly indexes: readonly number[];
  readonly beamformer: Beamformer;
  /** Notes a write that could destroy an outside amplifier, or the user's set-up. */
  readonly onHazard: (what: string) => void;
}

/** A four-channel beamformer chip, as it is found after power-up: switched off, with its beam taken from memory. */
export class Adar1000 {
  private readonly receive;
  private latched: readonly Codes[];
  private readonly settings = {
    beam_mem_enable: flag(1),
    bias_mem_enable: flag(1),
    sequencer_enable: flag(0),
    tr_source: flag(0),
    tr_spi: flag(0),
    rx_en: flag(0),
    rx_lna_enable: flag(0),
    rx_vga_enable: flag(0),
    rx_vm_enable: flag(0),
    bias_current_rx: integer(0, 0, 127),
    bias_current_rx_lna: integer(0, 0, 15),
  };

  constructor(
    readonly wiring: Wiring,
    private readonly options: PhaserOptions,
  ) {
    this.receive = range(4).map(() => channelAttributes(options.oldDriver));
    this.latched = this.loaded();
    this.steer();
  }

  /** What multiplies a channel's weight: 0 unless everything in its path is switched on. */
  enabled(channel: number, trPin: number): number {
    const { settings: s } = this;
    const transmits = s.tr_source.value ? trPin : s.tr_spi.value;
    const stages = [s.rx_en, s.rx_lna_enable, s.rx_vga_enable, s.rx_vm_enable];
    if (transmits || this.receive[channel].powerdown.value || stages.some(({ value }) => !value)) return 0;
    const isBiased = !s.bias_mem_enable.value && s.bias_current_rx.value > 0 && s.bias_current_rx_lna.value > 0;
    return isBiased ? 1 : dbToField(UNBIASED_DB);
  }

  channels(): IioChannel[] {
    return [3, 2, 0, 1].flatMap((n): IioChannel[] => {
      const transmit = { ...channelAttributes(this.options.oldDriver), ...this.hazards('pa_bias_on', 'pa_bias_off') };
      return [
        { id: `voltage${n}`, name: 'RX', type: 'input', attributes: this.receive[n] },
        { id: `voltage${n}`, name: 'TX', type: 'output', attributes: transmit },
      ];
    });
  }

  attributes(): Attributes {
    const { beam_mem_enable, sequencer_enable } = this.settings;
    const steering = ({ read, write }: Required<Attribute>): Attribute => ({
      read,
      write: async (text) => (await write(text)) && this.settled(),
    });
    const latch = (): Promise<boolean> => {
      this.latched = this.loaded();
      return this.settled();
    };
    return {
      ...this.settings,
      ...Object.fromEntries(OTHER_FLAGS.map((name) => [name, flag(0)])),
      ...this.hazards('lna_bias_on', 'lna_bias_off', 'reset'),
      beam_mem_enable: steering(beam_mem_enable),
      sequencer_enable: steering(sequencer_enable),
      rx_load_spi: { write: latch },
      tx_load_spi: { write: () => true },
    };
  }

  debugAttributes(): Attributes {
    const write = (text: string): boolean => {
      const [register, value] = text.split(/\s+/).map(Number);
      if (value !== undefined && HAZARDOUS_REGISTERS.includes(register))
        this.wiring.onHazard(`${this.wiring.name} register ${text}`);
      if (value !== undefined && register === RX_ENABLES_REGISTER) this.setEnables(value);
      return Number.isInteger(register) && !Number.isNaN(value);
    };
    return { direct_reg_access: { ...constant('0x0'), write } };
  }

  private setEnables(bits: number): void {
    const { rx_vga_enable, rx_vm_enable, rx_lna_enable } = this.settings;
    for (const [bit, stage] of [rx_vga_enable, rx_vm_enable, rx_lna_enable].entries()) stage.value = (bits >> bit) & 1;
    for (const [n, { powerdown }] of this.receive.entries()) powerdown.value = 1 - ((bits >> (6 - n)) & 1);
  }

  private hazards(...names: string[]): Attributes {
    const write = (name: string) => (text: string) => {
      this.wiring.onHazard(`${this.wiring.name} ${name} ${text}`);
      return true;
    };
    return Object.fromEntries(
      names.map((name) => [name, { ...(name !== 'reset' && constant('0')), write: write(name) }]),
    );
  }

  /** `attenuation` is 1 when the attenuator is out. */
  private loaded(): Codes[] {
    return this.receive.map(({ phase, hardwaregain, attenuation }) => ({
      phase: phase.value.appliedDeg,
      gain: hardwaregain.value,
      ...(attenuation.value === 0 && { attenuated: true }),
    }));
  }

  private steer(): void {
    const fromMemory = this.settings.beam_mem_enable.value || this.settings.sequencer_enable.value;
    const { beamformer, indexes } = this.wiring;
    beamformer.apply(new Map(indexes.map((index, n) => [index, fromMemory ? STORED_BEAM : this.latched[n]])));
  }

  private async settled(): Promise<boolean> {
    this.steer();
    await waitUntil(this.wiring.beamformer.model.settledAtMs);
    return true;
  }
}
