import * as z from 'zod';
import { arrayElements } from '../../../shared/array/elements';
import type { SavedAlignmentStatus } from '../../../shared/contract/run';
import type { Setup } from '../../../shared/contract/workspace';
import { formatFrequency } from '../../../shared/format';
import { benchName, channelsOf, hasGenerators } from '../../../shared/plan/bench-schema';
import { keyOf } from '../../../shared/plan/compare';
import {
  type AlignmentResult,
  alignmentResultSchema,
  type Responses,
  responsesSchema,
} from '../../../shared/session/records';
import type { Aligner } from '../../measurement/alignment/aligner';
import { savedOffsets } from '../../measurement/alignment/offsets';
import { realignTo } from '../../measurement/alignment/realign';
import { JsonStore } from '../../support/json-store';
import { layoutOf, type VirtualBench } from './virtual-bench';

/** This soon after an alignment, the array is taken to be untouched, and any change to be the generators' drift. */
const FRESH_MS = 30 * 60_000;

/** JSON values with a space between, whatever the order of their keys. */
const storedKey = z
  .string()
  .transform((text) => text.replace(/\S+/g, (json) => (json === 'undefined' ? json : keyOf(JSON.parse(json)))));

const savedSchema = z.object({
  /** The generators, in order. */
  outputs: z.array(z.string()),
  benchName: z.string(),
  frequencyHz: z.number(),
  /** What sets each generator's level and sign. */
  drive: z.string(),
  /** The array that `responses` belong to. */
  array: storedKey,
  chamberId: z.string().optional(),
  alignment: alignmentResultSchema,
  responses: responsesSchema,
  /** Absent where it was not tested. */
  survivesSwitching: z.boolean().optional(),
  voidBecause: z.string().optional(),
});

type Saved = z.infer<typeof savedSchema>;

const outputsOf = ({ bench }: Setup): string[] =>
  bench === 'virtual'
    ? ['virtual']
    : (channelsOf(bench) ?? []).map(({ resource, channel = 1 }) => `${resource} ${channel}`);

const driveOf = ({ plan, bench }: Setup): string =>
  keyOf([
    arrayElements(plan).map(({ amplitude }) => amplitude),
    plan.corrections?.map(({ gainDb }) => gainDb),
    hasGenerators(bench) ? bench.generators.map(({ levelDbm, phaseSign = 1 }) => [levelDbm, phaseSign]) : [],
  ]);

const arrayOf = ({ plan }: Setup): string => `${keyOf(layoutOf(plan))} ${keyOf(plan.corrections)}`;

const isFor = (saved: Saved, setup: Setup): boolean => saved.outputs.join() === outputsOf(setup).join();

/** Each bench's last alignment at the connectors, and whether it still holds. */
export class SavedAlignments {
  private readonly store: JsonStore<{ version: 1; alignments: Saved[] }>;
  /** When the alignment that no run has used yet was made. */
  private unusedAt?: string;
  /** The virtual chamber ends with the process, and so does its alignment. */
  private ofChamber: Saved[] = [];

  constructor(
    path: string,
    private readonly virtual: VirtualBench,
  ) {
    const schema = z.object({ version: z.literal(1), alignments: z.array(savedSchema) });
    this.store = new JsonStore(path, schema, { version: 1, alignments: [] });
  }

  /** `survivesSwitching` is known only for an alignment made on its own, ahead of a run. */
  async save(
    setup: Setup,
    alignment: AlignmentResult,
    responses: Responses,
    survivesSwitching?: boolean,
  ): Promise<void> {
    const saved: Saved = {
      outputs: outputsOf(setup),
      benchName: benchName(setup.bench),
      frequencyHz: setup.plan.frequencyHz,
      drive: driveOf(setup),
      array: arrayOf(setup),
      chamberId: this.chamberIdOf(setup),
      alignment,
      responses,
      survivesSwitching,
    };
    this.unusedAt = survivesSwitching === undefined ? undefined : alignment.alignedAt;
    await this.change(setup, (all) => [...all.filter((other) => !isFor(other, setup)), saved]);
  }

  async status(setup: Setup): Promise<SavedAlignmentStatus | null> {
    const saved = await this.find(setup);
    if (!saved) return null;
    const { alignment, benchName, frequencyHz } = saved;
    return { alignment, benchName, frequencyHz, voidBecause: this.voidBecause(saved, setup) };
  }

  /** For a run that is about to start. Undefined if it must align for itself. */
  async take(setup: Setup): Promise<Aligner | undefined> {
    const saved = await this.find(setup);
    if (setup.plan.alignment.method !== 'connectors' || !saved || this.voidBecause(saved, setup)) return undefined;
    const realign = this.isFresh(saved, setup);
    this.unusedAt = undefined;
    if (realign) return realignTo(saved.alignment, saved.responses);
    return savedOffsets(saved.alignment, saved.array === arrayOf(setup) ? saved.responses : undefined);
  }

  markVoid(setup: Setup, voidBecause: string): Promise<void> {
    return this.change(setup, (all) => all.map((saved) => (isFor(saved, setup) ? { ...saved, voidBecause } : saved)));
  }

  /** A retune destroys an alignment, even if the frequency is put back later. */
  async noteTuning(setup: Setup): Promise<void> {
    // The virtual chamber is started anew for another frequency.
    if (setup.bench === 'virtual') return;
    const outputs = new Set(outputsOf(setup));
    const retuned = (saved: Saved): boolean =>
      !saved.voidBecause &&
      saved.frequencyHz !== setup.plan.frequencyHz &&
      saved.outputs.some((one) => outputs.has(one));
    const voidBecause = `The bench has been tuned to ${formatFrequency(setup.plan.frequencyHz)} since.`;
    if (!(await this.store.read()).alignments.some(retuned)) return;
    await this.change(setup, (all) => all.map((saved) => (retuned(saved) ? { ...saved, voidBecause } : saved)));
  }

  private async find(setup: Setup): Promise<Saved | undefined> {
    const all = setup.bench === 'virtual' ? this.ofChamber : (await this.store.read()).alignments;
    return all.find((saved) => isFor(saved, setup));
  }

  private async change({ bench }: Setup, changed: (all: Saved[]) => Saved[]): Promise<void> {
    if (bench === 'virtual') this.ofChamber = changed(this.ofChamber);
    else await this.store.update(({ version, alignments }) => ({ version, alignments: changed(alignments) }));
  }

  private chamberIdOf({ plan, bench }: Setup): string | undefined {
    return bench === 'virtual' ? this.virtual.idFor(plan) : undefined;
  }

  private isFresh({ alignment: { alignedAt }, array }: Saved, setup: Setup): boolean {
    return alignedAt === this.unusedAt && Date.now() - Date.parse(alignedAt) < FRESH_MS && array === arrayOf(setup);
  }

  private voidBecause(saved: Saved, setup: Setup): string | undefined {
    if (saved.voidBecause) return saved.voidBecause;
    if (saved.frequencyHz !== setup.plan.frequencyHz) return `It was made at ${formatFrequency(saved.frequencyHz)}.`;
    if (saved.chamberId !== this.chamberIdOf(setup)) return 'The virtual chamber has been reset since.';
    if (saved.drive !== driveOf(setup))
      return 'A level or a phase sign has changed since, and a level can move a phase.';
    if (saved.survivesSwitching || this.isFresh(saved, setup)) return undefined;
    if (saved.survivesSwitching === false) return 'RF has been off since, which moves a phase on this bench.';
    return saved.array === arrayOf(setup) ? undefined : 'The array has changed since, so nothing can confirm it.';
  }
}
