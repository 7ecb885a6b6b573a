import * as z from 'zod';
import { rfOutputSchema, type SafetyReport } from '../bench/rf';
import {
  type Discovery,
  type InstrumentStatus,
  type InstrumentTestStep,
  instrumentIdSchema,
  type ProfileSummary,
} from '../bench/status';
import { type BenchConfig, benchChoiceSchema, benchSchema, partBenchSchema } from '../plan/bench-schema';
import type { Problem } from '../problem';
import { nothing, path, type Saved, setupSchema } from './workspace';

export const benchRequests = {
  'bench:identify': setupSchema,
  /** Only the instrument `id` needs an address. */
  'bench:test': setupSchema.extend({
    bench: z.union([partBenchSchema, ...benchChoiceSchema.options]),
    id: instrumentIdSchema,
  }),
  'bench:discover': z.strictObject({ visaLibrary: z.string().optional() }),
  /** Reads a resource string, and connects to nothing. */
  'bench:resource-problem': z.strictObject({ resource: z.string() }),
  'bench:profiles': nothing,
  /** Checks a JSON profile and copies it in among the user's own. */
  'bench:add-profile': z.strictObject({ path }),
  'bench:list': nothing,
  /** Replaces the bench of the same name. */
  'bench:save': z.strictObject({
    bench: benchSchema.refine(({ name }) => name?.trim(), { path: ['name'], message: 'is missing' }),
  }),
  'bench:delete': z.strictObject({ name: z.string() }),
  'bench:save-traffic': nothing,
  /** Stops whatever drives them, in any process. With `recorded`, also every output that may have been left on. */
  'bench:rf-off': z.strictObject({ outputs: z.array(rfOutputSchema), recorded: z.boolean() }),
  /** The user has seen to the outputs on record by hand. They become unchecked, not off. */
  'bench:rf-forget': nothing,
  /** The limit of this PC. Null removes it; without a value it is only read. */
  'bench:level-limit': z.strictObject({ levelLimitDbm: z.number().nullable().optional() }),
};

export interface BenchReplies {
  /** `refusal` says why the plan's frequency or levels are not allowed on these instruments. */
  'bench:identify': { instruments: InstrumentStatus[]; refusal?: string };
  'bench:test': InstrumentTestStep[];
  'bench:discover': Discovery;
  'bench:resource-problem': Problem | null;
  'bench:profiles': ProfileSummary[];
  'bench:add-profile': ProfileSummary[];
  'bench:list': BenchConfig[];
  'bench:save': BenchConfig[];
  'bench:delete': BenchConfig[];
  'bench:save-traffic': Saved;
  'bench:rf-off': SafetyReport;
  'bench:rf-forget': null;
  'bench:level-limit': number | null;
}
