import * as z from 'zod';
import { describeFrequencies } from '../../../shared/band/frequencies';
import type { SwitchPathsStatus } from '../../../shared/contract/band';
import type { Setup } from '../../../shared/contract/workspace';
import { channelsOf } from '../../../shared/plan/bench-schema';
import { now } from '../../measurement/context';
import type { SavedPaths } from '../../measurement/elements/read-elements';
import { JsonStore } from '../../support/json-store';
import type { VirtualBench } from './virtual-bench';

const numbers = z.array(z.number());
const savedSchema = z.object({
  /** The switch's outputs, in order. */
  outputs: z.string(),
  measuredAt: z.string(),
  frequenciesHz: numbers,
  elements: z.array(z.object({ powersDbm: numbers, phasesDeg: numbers }).nullable()),
});

type Saved = z.infer<typeof savedSchema>;

const rounded = (values: Float32Array): number[] => Array.from(values, (value) => Number(value.toFixed(4)));

/** The last pass over each switch's outputs. */
export class SavedSwitchPaths {
  private readonly store: JsonStore<{ version: 1; switches: Saved[] }>;
  /** The virtual chamber ends with the process, and so do its paths. */
  private ofChamber?: Saved;

  constructor(
    path: string,
    private readonly virtual: VirtualBench,
  ) {
    this.store = new JsonStore(path, z.object({ version: z.literal(1), switches: z.array(savedSchema) }), {
      version: 1,
      switches: [],
    });
  }

  async status(setup: Setup): Promise<SwitchPathsStatus | null> {
    const saved = await this.find(setup);
    return saved ? { measuredAt: saved.measuredAt, band: describeFrequencies(saved.frequenciesHz) } : null;
  }

  of(setup: Setup): SavedPaths {
    return {
      read: async () => {
        const saved = await this.find(setup);
        const elements = saved?.elements.map(
          (each) =>
            each && { powersDbm: Float32Array.from(each.powersDbm), phasesDeg: Float32Array.from(each.phasesDeg) },
        );
        return saved && elements && { frequenciesHz: saved.frequenciesHz, elements };
      },
      save: async ({ frequenciesHz, elements }) => {
        const saved = {
          outputs: this.outputsOf(setup),
          measuredAt: now(),
          frequenciesHz: [...frequenciesHz],
          elements: elements.map(
            (each) => each && { powersDbm: rounded(each.powersDbm), phasesDeg: rounded(each.phasesDeg) },
          ),
        };
        if (setup.bench === 'virtual') this.ofChamber = saved;
        else
          await this.store.update(({ version, switches }) => ({
            version,
            switches: [...switches.filter(({ outputs }) => outputs !== saved.outputs), saved],
          }));
      },
    };
  }

  private outputsOf({ plan, bench }: Setup): string {
    if (bench === 'virtual') return this.virtual.idFor(plan) ?? '';
    return (channelsOf(bench) ?? []).map(({ resource, channel = 1 }) => `${resource} ${channel}`).join();
  }

  private async find(setup: Setup): Promise<Saved | undefined> {
    const all = setup.bench === 'virtual' ? [this.ofChamber] : (await this.store.read()).switches;
    return all.find((saved) => saved?.outputs === this.outputsOf(setup));
  }
}
