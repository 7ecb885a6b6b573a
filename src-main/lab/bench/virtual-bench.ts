import { randomUUID } from 'node:crypto';
import { arrayElements } from '../../../shared/array/elements';
import { keyOf } from '../../../shared/plan/compare';
import type { Plan, VirtualInstruments } from '../../../shared/plan/schema';
import { type AnyChamber, startChamber } from '../../virtual-chamber/chamber';
import type { Timing } from '../../virtual-chamber/physics/options';

/** Everything that decides how each element reaches the horn. */
export const layoutOf = (plan: Plan): unknown[] => [
  plan.frequencyHz,
  plan.horn,
  arrayElements(plan).map(({ positionM }) => positionM),
];

const chamberKey = (plan: Plan): string =>
  keyOf([layoutOf(plan), plan.virtualSeed, plan.virtualBench ?? 'quiet', plan.virtualInstruments ?? 'generators']);

/** A virtual chamber that is started for a plan, and kept while it fits. */
export class VirtualBench {
  private running?: { readonly key: string; readonly id: string; readonly chamber: AnyChamber };

  /** Without a timing, the chamber runs flat out. */
  constructor(private readonly timing?: Timing) {}

  /** Names the running chamber if it is the plan's. A new chamber is like a bench that has been reset. */
  idFor(plan: Plan): string | undefined {
    return this.running?.key === chamberKey(plan) ? this.running.id : undefined;
  }

  async chamberFor(plan: Plan): Promise<AnyChamber> {
    const key = chamberKey(plan);
    if (this.running?.key !== key) {
      await this.close();
      this.running = {
        key,
        id: randomUUID(),
        chamber: await startChamber<VirtualInstruments>({ plan, timing: this.timing }),
      };
    }
    // An alignment that was stopped half-way has left the cables on the combiner.
    this.running.chamber.connect({ kind: 'array' });
    return this.running.chamber;
  }

  async close(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    await running?.chamber.close();
  }
}
