import { randomUUID } from 'node:crypto';
import { arrayElements } from '../../shared/array/elements';
import type { Cabling } from '../../shared/bench/cabling';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import type { Plan } from '../../shared/plan/schema';
import { LabError, toProblem } from '../../shared/problem';
import { benchRfOff } from '../instruments/identify-bench';
import { type BenchOptions, openBench } from '../instruments/open-bench';
import { assertMeasurable, type LiveBench, unreachedProblem } from '../measurement/run';
import { type Chamber, startChamber } from '../virtual-chamber/chamber';
import type { Timing } from '../virtual-chamber/physics/options';

/** Everything that decides how each element reaches the horn. */
export const layoutKey = (plan: Plan): string =>
  JSON.stringify([plan.frequencyHz, plan.horn, arrayElements(plan).map(({ positionM }) => positionM)]);

/** The bench could not be opened, and RF off has been tried on what could be reached. */
export class BenchUnavailable extends LabError {
  constructor(
    cause: unknown,
    readonly unreached: string[],
  ) {
    const { problem, remedy } = toProblem(cause);
    super(problem, unreached.length > 0 ? `${remedy} ${unreachedProblem(unreached).problem}`.trim() : remedy);
  }
}

/** Gets from a plan to instruments: its own, or a virtual chamber that is started for it and kept while it fits. */
export class BenchAccess {
  private virtual?: { readonly key: string; readonly id: string; readonly chamber: Chamber };

  constructor(
    readonly options: BenchOptions,
    /** Without it, the virtual chamber runs flat out. */
    private readonly timing?: Timing,
  ) {}

  /** Names the running chamber if it is the plan's. A new chamber is like a bench that has been reset. */
  chamberId(plan: Plan): string | undefined {
    return plan.bench === 'virtual' && this.virtual?.key === this.keyOf(plan) ? this.virtual.id : undefined;
  }

  async configFor(plan: Plan): Promise<BenchConfig> {
    assertMeasurable(plan);
    if (plan.bench !== 'virtual') return plan.bench;
    if (this.virtual?.key !== this.keyOf(plan)) {
      await this.close();
      const chamber = await startChamber({ plan, timing: this.timing });
      this.virtual = { key: this.keyOf(plan), id: randomUUID(), chamber };
    }
    return this.virtual.chamber.bench;
  }

  async open(plan: Plan): Promise<LiveBench> {
    const config = await this.configFor(plan);
    // A rehearsal that was stopped half-way has left the cables on the combiner.
    this.moveVirtualCables(plan, { kind: 'array' });
    try {
      return { bench: await openBench(config, this.options), config };
    } catch (error) {
      throw new BenchUnavailable(error, await benchRfOff(config, this.options));
    }
  }

  moveVirtualCables(plan: Plan, cabling: Cabling): void {
    if (plan.bench === 'virtual') this.virtual?.chamber.connect(cabling);
  }

  async close(): Promise<void> {
    const { virtual } = this;
    this.virtual = undefined;
    await virtual?.chamber.close();
  }

  private keyOf(plan: Plan): string {
    return `${layoutKey(plan)} ${plan.virtualSeed}`;
  }
}
