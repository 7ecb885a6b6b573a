import type { BeamformerChannel, ChannelSetting, StateValue } from '../../../shared/beams/states';
import { isLinkError, LinkError } from '../link-error';
import type { GeneratorProfile } from '../profiles/schema';
import { type StatesConfig, statesOf } from '../profiles/states';
import { CodeControl } from './code';
import type { Device } from './device';
import type { PhaseControl } from './phase';
import type { ScpiSession } from './scpi-session';

/** For each board, the latch commands that are still due. Its channels usually share one. */
const dueLatches = new WeakMap<Device, Set<string>>();

/** One channel of a beamformer, set by state and not by angle. */
export class BoardChannel {
  /** For a snapshot, beside the phase as an angle. */
  readonly described: readonly (CodeControl | undefined)[];
  private readonly phase?: CodeControl;
  private readonly gain?: CodeControl;
  private readonly due: Set<string>;
  private known?: BeamformerChannel;

  constructor(
    private readonly scpi: ScpiSession,
    private readonly profile: GeneratorProfile,
    private readonly config: StatesConfig & { readonly channel: number },
    private readonly angle?: PhaseControl,
  ) {
    const { phase, gain } = profile;
    const isListed = phase.unit === 'state' || (phase.unit === 'code' && !phase.relative);
    this.phase = isListed ? new CodeControl(scpi, 'phase state', phase, () => this.states.phase.values) : undefined;
    this.gain = gain && new CodeControl(scpi, 'gain code', gain, () => this.states.gain?.values ?? []);
    this.described = [angle ? undefined : this.phase, this.gain];
    this.due = dueLatches.get(scpi.device) ?? new Set();
    dueLatches.set(scpi.device, this.due);
  }

  /** Throws if the bench's states do not fit the profile. That must not stand in the way of RF off, so it is put off. */
  get states(): BeamformerChannel {
    this.known ??= statesOf(this.profile, this.config, this.config.channel);
    return this.known;
  }

  /** Sends what differs from `before`. */
  async load({ phase, gain = 0 }: ChannelSetting, before?: ChannelSetting): Promise<void> {
    const { states, angle } = this;
    const gainCode = states.gain?.values[gain];
    if (gainCode !== undefined && (!before || gain !== (before.gain ?? 0))) {
      await this.send('gain code', gainCode, async () => this.gain?.set(gainCode));
    }
    if (phase === before?.phase) return;
    const value = states.phase.values[phase];
    const ownDeg = (this.config.phaseSign ?? 1) * (states.phase.nominal?.[phase] ?? 0);
    await this.send('state', value, async () => (this.phase ? this.phase.set(value) : angle?.set(ownDeg)));
  }

  /** After a fault, which may have been a restart. The next latch makes it take effect. */
  async restore(): Promise<void> {
    this.needLatch();
    await this.gain?.restore();
    await this.phase?.restore();
  }

  /** Something was sent that takes effect only with the next latch. */
  needLatch(): void {
    if (this.profile.latch) this.due.add(this.scpi.text(this.profile.latch));
  }

  async latch(): Promise<void> {
    const command = this.scpi.text(this.profile.latch ?? '');
    if (!this.due.delete(command)) return;
    await this.scpi.run({ commands: [command], wait: true }).catch((error: unknown) => {
      this.needLatch();
      throw error;
    });
  }

  private async send(name: string, value: StateValue, set: () => Promise<unknown>): Promise<void> {
    this.needLatch();
    await set().catch((error: unknown) => {
      if (!isLinkError(error, 'instrument-error')) throw error;
      const cause = `channel ${this.config.channel} refused ${name} ${value}: ${error.message}`;
      throw new LinkError(error.kind, cause, 'Check that the board has this value, and the command in its profile.');
    });
  }
}
