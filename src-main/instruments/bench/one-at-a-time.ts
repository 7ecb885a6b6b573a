import { range } from '../../../shared/math/range';
import { LabError } from '../../../shared/problem';
import type { ArrayControl, ArrayState, ElementControl, Weight } from '../bench-types';
import type { SwitchDriver } from '../drivers/switch';
import { onEach } from '../instrument';

/** An array whose elements are connected one at a time, by a person with a cable. */
export class ByHand implements ArrayControl {
  readonly selectedBy: 'hand' | 'switch' = 'hand';
  readonly elements: readonly ElementControl[];

  constructor(count: number) {
    // Any taper is allowed, since it is applied when the readings are summed.
    this.elements = range(count).map((n) => ({
      label: `element ${n + 1}`,
      setsLevel: true,
      switchesRf: true,
      phaseStepDeg: 0,
    }));
  }

  nearest(wanted: readonly Weight[]): ArrayState {
    return { codes: wanted.map(() => null), weights: wanted.map((weight) => weight && { gainDb: 0, phaseDeg: 0 }) };
  }

  assertAllowed(): void {}

  async prepare(): Promise<void> {}

  async apply({ weights }: ArrayState): Promise<Weight[]> {
    return [...weights];
  }
}

/** The same, by the outputs of a switch. */
export class BySwitch extends ByHand {
  override readonly selectedBy = 'switch';
  /** Those not known to be open. */
  private readonly mayBeClosed: Set<SwitchDriver>;
  private closed?: SwitchDriver;

  constructor(private readonly outputs: readonly SwitchDriver[]) {
    super(outputs.length);
    this.mayBeClosed = new Set(outputs);
  }

  override async prepare(): Promise<void> {
    await onEach(firstOfEachSwitch(this.outputs), (output) => output.prepare());
  }

  override async apply({ weights }: ArrayState): Promise<Weight[]> {
    const [wanted, second] = this.outputs.filter((_, n) => weights[n] !== null);
    if (second) throw new LabError('A switch connects one element at a time.');
    try {
      await this.connect(wanted);
    } catch (error) {
      // It may have restarted, in any state.
      for (const output of this.outputs) this.mayBeClosed.add(output);
      this.closed = undefined;
      throw error;
    }
    return [...weights];
  }

  private async connect(wanted: SwitchDriver | undefined): Promise<void> {
    for (const output of [...this.mayBeClosed].filter((each) => each !== wanted)) {
      await onEach([output], () => output.open());
      this.mayBeClosed.delete(output);
    }
    if (wanted) {
      this.mayBeClosed.add(wanted);
      await onEach([wanted], () => (wanted === this.closed ? wanted.assertClosed() : wanted.close()));
    }
    this.closed = wanted;
  }
}

export const firstOfEachSwitch = (outputs: readonly SwitchDriver[]): SwitchDriver[] =>
  outputs.filter((output) => outputs.find(({ device }) => device === output.device) === output);
