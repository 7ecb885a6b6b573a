import { LabError } from '../../../shared/problem';
import { LinkError } from '../link-error';
import { findDevice, type IioContext, identityOf } from './iio-context';
import type { Iiod } from './iiod';
import { SAMPLE_COUNT, SAMPLE_RATE_HZ, Spectrum } from './spectrum';

export const IF_HZ = 2.2e9;
/** I and Q of both receivers. */
const MASK = '0000000f';
const BYTES_PER_SAMPLE = 8;
const FULL_SCALE = 2048;
/** The chip rounds its LO and its sample rate by a few hertz. */
const SAME_SHARE = 1e-6;

/** The transmitters come first, since the board's LO is about to reach their mixer. */
const SET_UP = Object.entries({
  'OUTPUT voltage0 hardwaregain': -80,
  'OUTPUT voltage1 hardwaregain': -80,
  'INPUT voltage0 sampling_frequency': SAMPLE_RATE_HZ,
  'INPUT voltage0 rf_bandwidth': 20e6,
  'OUTPUT altvoltage0 frequency': IF_HZ,
  'INPUT voltage0 gain_control_mode': 'manual',
  'INPUT voltage1 gain_control_mode': 'manual',
  'INPUT voltage0 hardwaregain': 0,
  'INPUT voltage1 hardwaregain': 0,
});

const holds = (reply: string, value: string | number): boolean =>
  typeof value === 'string'
    ? reply === value
    : Math.abs(Number.parseFloat(reply) - value) <= SAME_SHARE * Math.abs(value);

/** The Phaser's two receivers. */
export class Pluto {
  readonly identity: string;
  private readonly transceiver: string;
  private readonly converter: string;
  /** The link's epoch in which the buffer was opened. It closes with its connection. */
  private openEpoch?: number;

  constructor(
    readonly iiod: Iiod,
    context: IioContext,
  ) {
    const [transceiver, converter] = [findDevice(context, 'ad9361-phy'), findDevice(context, 'cf-ad9361-lpc')];
    if (!transceiver || !converter) {
      throw new LabError(
        'it has no AD9361, so it is not a Pluto',
        'From outside the Raspberry Pi, the Pluto is on its port 50901.',
      );
    }
    if (converter.channels.filter(({ isScanned }) => isScanned).length < 4) {
      throw new LabError(
        'it has only one receiver switched on',
        'On the Pluto, set "mode" to 2r2t and "compatible" to ad9361, and restart it.',
      );
    }
    [this.transceiver, this.converter] = [transceiver.id, converter.id];
    this.identity = identityOf('Pluto', context);
  }

  /** Sends only what differs, since retuning may move the phase between the receivers. */
  async setUp(): Promise<void> {
    for (const [attribute, value] of await this.differences()) await this.iiod.write([{ attribute, value }]);
  }

  /** The oldest buffer that it holds, which was filled when the last was taken. */
  async capture(): Promise<Spectrum> {
    const bytes = await this.readBuffer();
    const samples = Float64Array.from({ length: 4 * SAMPLE_COUNT }, (_, i) => bytes.readInt16LE(2 * i));
    if (samples.some((sample) => Math.abs(sample) >= FULL_SCALE - 1)) {
      throw new LinkError('overload', 'the Pluto’s converters are clipping', 'Move the source further away.');
    }
    return new Spectrum(samples.map((sample) => sample / FULL_SCALE));
  }

  async discard(): Promise<void> {
    await this.readBuffer();
  }

  async close(): Promise<void> {
    if (this.isOpen) await this.iiod.send(`CLOSE ${this.converter}`).catch(() => undefined);
    await this.iiod.link.close();
  }

  get isOpen(): boolean {
    return this.openEpoch !== undefined && this.openEpoch === this.iiod.link.epoch;
  }

  private async readBuffer(): Promise<Buffer> {
    if (!this.isOpen) await this.open();
    return this.iiod.readBuffer(this.converter, SAMPLE_COUNT * BYTES_PER_SAMPLE, MASK);
  }

  private async open(): Promise<void> {
    const { iiod, converter } = this;
    if (this.openEpoch !== undefined && (await this.differences()).length > 0) {
      throw new LabError(
        'the Pluto has restarted or been retuned, which moves the phase between its receivers',
        'Continue the run, which aligns again.',
      );
    }
    // With the usual four buffers, three old beams would be queued.
    await iiod.send(`SET ${converter} BUFFERS_COUNT 1`);
    await iiod.send(`OPEN ${converter} ${SAMPLE_COUNT} ${MASK}`);
    this.openEpoch = iiod.link.epoch;
  }

  private async differences(): Promise<[string, string | number][]> {
    const found: [string, string | number][] = [];
    for (const [name, value] of SET_UP) {
      const attribute = `${this.transceiver} ${name}`;
      if (!holds(await this.iiod.read(attribute), value)) found.push([attribute, value]);
    }
    return found;
  }
}
