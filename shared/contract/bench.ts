import * as z from 'zod';
import type { Discovery, InstrumentStatus, InstrumentTestStep, ProfileSummary } from '../bench/status';
import { type BenchConfig, benchSchema } from '../plan/bench-schema';
import { planSchema } from '../plan/schema';
import { nothing, path, type Saved } from './workspace';

export const benchRequests = {
  'bench:identify': z.strictObject({ plan: planSchema }),
  /** `label` is "generator 3", "receiver" or "source". */
  'bench:test': z.strictObject({ plan: planSchema, label: z.string() }),
  'bench:discover': nothing,
  'bench:profiles': nothing,
  /** Checks a JSON profile and copies it in among the user's own. */
  'bench:add-profile': z.strictObject({ path }),
  'bench:list': nothing,
  /** Replaces the bench of the same name. */
  'bench:save': z.strictObject({ bench: benchSchema.extend({ name: z.string().trim().min(1) }) }),
  'bench:delete': z.strictObject({ name: z.string() }),
  'bench:save-traffic': nothing,
  /** Stops whatever is running. Reaches the bench last used, and `bench` too if given. */
  'bench:rf-off': z.strictObject({ bench: benchSchema.optional() }),
};

export interface BenchReplies {
  /** `refusal` says why the plan's frequency or levels are not allowed on these instruments. */
  'bench:identify': { instruments: InstrumentStatus[]; refusal?: string };
  'bench:test': InstrumentTestStep[];
  'bench:discover': Discovery;
  'bench:profiles': ProfileSummary[];
  'bench:add-profile': ProfileSummary[];
  'bench:list': BenchConfig[];
  'bench:save': BenchConfig[];
  'bench:delete': BenchConfig[];
  'bench:save-traffic': Saved;
  'bench:rf-off': { unreached: string[] };
}
