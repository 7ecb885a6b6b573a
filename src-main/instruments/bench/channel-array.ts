import type { ChannelSetting } from '../../../shared/beams/states';
import { LabError } from '../../../shared/problem';
import type { ArrayControl, ArrayState, Beamformer, ElementControl, Weight } from '../bench-types';
import { type Output, onOutputs } from './output';

/** An array with an instrument's output behind each element. */
export class ChannelArray implements ArrayControl {
  readonly elements: readonly ElementControl[];
  private readonly settings = new Map<Output, ChannelSetting>();
  private readonly phases = new Map<Output, { askedDeg: number; appliedDeg: number }>();

  constructor(
    private readonly outputs: readonly Output[],
    /** The generator behind a board's channels. */
    private readonly feed: readonly Output[],
  ) {
    this.elements = outputs.map(({ generator: { label, setsLevel, switchesRf, phaseStepDeg, channel } }) => ({
      label,
      setsLevel: setsLevel || channel?.hasGainCodes === true,
      switchesRf,
      phaseStepDeg,
    }));
  }

  get beamformer(): Beamformer | undefined {
    const controls = this.outputs.flatMap(({ generator }) => generator.channel ?? []);
    if (controls.length < this.outputs.length) return undefined;
    return {
      channels: controls.map((control) => control.states()),
      load: async (settings) => {
        this.phases.clear();
        await this.setEach((output, n) => this.loadSetting(output, settings[n]));
      },
    };
  }

  nearest(wanted: readonly Weight[]): ArrayState {
    const phases = wanted.map((weight, n) => weight && this.outputs[n].generator.nearestPhase(weight.phaseDeg));
    return {
      codes: phases.map((phase) => phase?.code ?? null),
      weights: phases.map(
        (phase, n) =>
          phase && { gainDb: this.elements[n].setsLevel ? (wanted[n]?.gainDb ?? 0) : 0, phaseDeg: phase.phaseDeg },
      ),
    };
  }

  assertAllowed({ weights }: ArrayState): void {
    for (const { generator } of this.outputs) generator.channel?.states();
    for (const [n, { generator, fullLevelDbm }] of [...this.outputs, ...this.feed].entries()) {
      if (weights[n] !== null) generator.assertLevel(fullLevelDbm + (weights[n]?.gainDb ?? 0));
    }
  }

  async prepare({ weights }: ArrayState): Promise<void> {
    await onOutputs(this.outputs, async (output, n) => {
      output.driven = output.selected = weights[n] !== null;
      output.levelDbm = output.fullLevelDbm + (weights[n]?.gainDb ?? 0);
      if (!output.driven) await output.switchRf();
      // A generator gets its level together with its frequency, when the source is tuned.
      else if (!output.generator.makesCarrier) await output.generator.prepare(undefined, output.levelDbm);
    });
  }

  apply({ weights }: ArrayState): Promise<Weight[]> {
    this.settings.clear();
    return this.setEach((output, n) => this.applyWeight(output, weights[n]));
  }

  /** Sets every element, and latches once all of them are set. */
  private async setEach<T>(set: (output: Output, n: number) => Promise<T>): Promise<(T | null)[]> {
    try {
      const results = await onOutputs([...this.outputs, ...this.feed], async (output, n) => {
        if (n < this.outputs.length) return set(output, n);
        await output.generator.assertLocked();
        return null;
      });
      await onOutputs(this.outputs, async ({ generator }) => generator.channel?.latch());
      return results.slice(0, this.outputs.length);
    } catch (error) {
      this.phases.clear();
      this.settings.clear();
      throw error;
    }
  }

  private async loadSetting(output: Output, setting: ChannelSetting | null): Promise<void> {
    const { channel, setsLevel } = output.generator;
    if (setting && setsLevel) await this.setLevel(output, Number(channel?.states().gain?.values[setting.gain ?? 0]));
    output.selected = setting !== null;
    await output.switchRf();
    if (!setting) return;
    await channel?.load(setting, this.settings.get(output));
    this.settings.set(output, setting);
  }

  private async setLevel(output: Output, levelDbm: number): Promise<void> {
    if (levelDbm === output.levelDbm) return;
    await output.generator.setLevel(levelDbm);
    output.levelDbm = levelDbm;
  }

  /** Level first, then RF, then phase: either of the first two can move a phase. */
  private async applyWeight(output: Output, weight: Weight): Promise<Weight> {
    const { generator, fullLevelDbm } = output;
    if (weight?.gainDb && generator.channel?.hasGainCodes) {
      throw new LabError('An alignment at the connectors cannot set gain codes.', 'Align over the air, or not at all.');
    }
    if (weight) await this.setLevel(output, fullLevelDbm + weight.gainDb);
    output.selected = weight !== null;
    await output.switchRf();
    if (!weight) return null;
    let phase = this.phases.get(output);
    if (phase?.askedDeg === weight.phaseDeg) await generator.assertLocked();
    else phase = { askedDeg: weight.phaseDeg, appliedDeg: await generator.setPhase(weight.phaseDeg) };
    this.phases.set(output, phase);
    return { gainDb: weight.gainDb, phaseDeg: phase.appliedDeg };
  }
}
