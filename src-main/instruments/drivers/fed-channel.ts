import type { InstrumentSnapshot } from '../../../shared/bench/status';
import { type Generator, InstrumentFault } from '../bench-types';
import type { GeneratorDriver } from './generator';

/** The one generator behind a phase-shifter board. It is on while any channel wants it to be. */
export class SharedSource {
  private readonly wantingRf = new Set<string>();
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(readonly driver: GeneratorDriver) {}

  prepare(frequencyHz: number): Promise<void> {
    return this.once(`prepare ${frequencyHz}`, () => this.driver.prepare(frequencyHz, this.driver.config.levelDbm));
  }

  setRf(channelLabel: string, on: boolean): Promise<void> {
    if (on) this.wantingRf.add(channelLabel);
    else this.wantingRf.delete(channelLabel);
    // Switching off one channel must never be what switches the source on.
    return on || this.wantingRf.size === 0 ? this.driver.setRf(on) : Promise.resolve();
  }

  forgetRf(): void {
    this.wantingRf.clear();
  }

  assertLocked(): Promise<void> {
    return this.once('lock', () => this.driver.assertLocked());
  }

  /** Its own phase is common to all channels, so losing it costs nothing. */
  recover(): Promise<void> {
    return this.once('recover', () => this.driver.recover());
  }

  /** Channels are driven together, and one of them asking is enough. */
  private async once(key: string, work: () => Promise<unknown>): Promise<void> {
    if (!this.underWay.has(key))
      this.underWay.set(
        key,
        work().finally(() => this.underWay.delete(key)),
      );
    await this.underWay.get(key);
  }
}

/** A channel of a phase-shifter board, together with its source. */
export class FedChannel implements Generator {
  readonly label: string;
  readonly setsLevel: boolean;
  readonly switchesRf: boolean;
  readonly phaseStepDeg: number;

  constructor(
    private readonly channel: GeneratorDriver,
    private readonly source: SharedSource,
  ) {
    this.label = channel.label;
    this.setsLevel = channel.setsLevel;
    this.switchesRf = channel.switchesRf;
    this.phaseStepDeg = channel.phaseStepDeg;
  }

  snapshot(): Promise<InstrumentSnapshot> {
    return this.channel.snapshot();
  }

  assertAllowed(frequencyHz: number, levelDbm: number): void {
    this.channel.assertAllowed(frequencyHz, levelDbm);
    this.source.driver.assertAllowed(frequencyHz, this.source.driver.config.levelDbm);
  }

  async readState(): Promise<{ frequencyHz?: number; rfOn?: boolean }> {
    const [own, source] = await this.both(this.channel.readState(), this.source.driver.readState());
    return { frequencyHz: source.frequencyHz, rfOn: own.rfOn === false ? false : source.rfOn };
  }

  async prepare(frequencyHz: number, levelDbm: number): Promise<void> {
    await this.both(this.channel.prepare(frequencyHz, levelDbm), this.source.prepare(frequencyHz));
  }

  setLevel(levelDbm: number): Promise<void> {
    return this.channel.setLevel(levelDbm);
  }

  async setRf(on: boolean): Promise<void> {
    await this.both(this.channel.setRf(on), this.source.setRf(this.label, on));
  }

  async setPhase(phaseDeg: number): Promise<number> {
    return (await this.both(this.channel.setPhase(phaseDeg), this.source.assertLocked()))[0];
  }

  async assertLocked(): Promise<void> {
    await this.both(this.channel.assertLocked(), this.source.assertLocked());
  }

  async recover(): Promise<{ phaseLost: boolean }> {
    // The channel goes last: it reports a lost phase only once.
    await this.both(Promise.resolve(), this.source.recover());
    return this.channel.recover();
  }

  /** The source's fault carries this channel's label, since it is this channel's `recover` that mends it. */
  private async both<A, B>(own: Promise<A>, source: Promise<B>): Promise<[A, B]> {
    await Promise.allSettled([own, source]);
    try {
      return [await own, await source];
    } catch (error) {
      throw error instanceof InstrumentFault
        ? new InstrumentFault(this.label, error.kind, error.message, error.remedy)
        : error;
    }
  }
}
