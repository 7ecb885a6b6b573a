import type { BeamformerChannel, ChannelSetting } from '../../../shared/beams/states';
import { dbToPower, powerToDb } from '../../../shared/math/units';
import type { ArrayState, Beamformer } from '../../instruments/bench-types';
import { fieldOf } from '../estimation/samples';
import type { Reading, Rig } from '../rig/rig';

/** One for each driven element. Null is off, which only a channel that `switchesRf` can be. */
export type Settings = readonly (ChannelSetting | null)[];

/** The bench as a beamformer's procedures see it: set states, and read. Lists are by channel, as the rig's are. */
export class StateReader {
  readonly lists: readonly BeamformerChannel[];
  /** Undefined where it was not read. */
  floorDbm?: number;

  constructor(
    readonly rig: Rig,
    private readonly beamformer: Beamformer,
  ) {
    this.lists = rig.channels.map(({ index }) => beamformer.channels[index]);
  }

  /** Its readings have phases. */
  get isComplex(): boolean {
    return this.rig.bench.networkAnalyzer !== undefined;
  }

  /** Its readings show whether a state leads or lags. */
  get knowsSign(): boolean {
    return this.isComplex || this.rig.bench.receiver.readsHalves === true;
  }

  /** Reads the noise floor first, where only powers are read and the source can be switched off. */
  async start(): Promise<void> {
    const { rig } = this;
    const { source } = rig.bench;
    const first = this.lists.map(() => ({ phase: 0 }));
    if (!this.isComplex && !source.alwaysOn) {
      await rig.retrying(() => source.setRf(false));
      const [one, other] = await this.readEach([first, first]);
      this.floorDbm = powerToDb((dbToPower(one.powerDbm) + dbToPower(other.powerDbm)) / 2);
    }
    rig.hooks.beforeRfOn();
    await rig.retrying(async () => {
      await this.beamformer.load(rig.perElement(first, null));
      await source.setRf(true);
    });
  }

  /** The caller records it. */
  take(settings: Settings): Promise<Reading> {
    const byElement = this.rig.perElement(settings, null);
    return this.rig.readState(this.stateOf(settings), () => this.beamformer.load(byElement));
  }

  /** A set-up reading, recorded. */
  async read(settings: Settings): Promise<Reading> {
    await this.rig.hooks.waitWhilePaused();
    const reading = await this.take(settings);
    this.rig.record(reading, { role: 'setup' });
    return reading;
  }

  async readEach(all: readonly Settings[], stage?: string): Promise<Reading[]> {
    const readings: Reading[] = [];
    for (const [done, settings] of all.entries()) {
      if (stage) this.rig.hooks.progress({ stage, done, total: all.length });
      readings.push(await this.read(settings));
    }
    return readings;
  }

  /** At the plan's frequency, in √mW, with the floor taken off. */
  fieldOf({ powerDbm }: Reading): number {
    return fieldOf(powerDbm, this.floorDbm);
  }

  /** The weights are the nominal ones, and 0° for a state that has no nominal phase. */
  private stateOf(settings: Settings): ArrayState {
    const { rig, lists } = this;
    const codes = settings.map((setting, i) => setting && lists[i].phase.values[setting.phase]);
    const weights = settings.map(
      (setting, i) =>
        setting && {
          phaseDeg: lists[i].phase.nominal?.[setting.phase] ?? 0,
          gainDb: lists[i].gain?.nominal[setting.gain ?? 0] ?? 0,
        },
    );
    return { codes: rig.perElement(codes, null), weights: rig.perElement(weights, null) };
  }
}
