import * as z from 'zod';
import { importedSchema } from '../patterns/imported';
import { planSchema } from '../plan/schema';
import type { AlignmentResult, CheckReport } from '../session/records';
import { nothing, path } from './workspace';

/** The last alignment made at the connectors of a bench. */
export interface SavedAlignmentStatus {
  readonly alignment: AlignmentResult;
  readonly benchName: string;
  readonly frequencyHz: number;
  /** Why it cannot be used with this plan. Without this, a run by `connectors` uses it and asks for no cables. */
  readonly voidBecause?: string;
}

export interface LeadLagResult {
  /** `reversed`: every generator has the opposite sign, so curves come out mirrored. */
  readonly verdict: 'correct' | 'reversed' | 'unclear';
  readonly shiftDeg: number;
  readonly text: string;
}

const withPlan = z.strictObject({ plan: planSchema });

/** One of these uses the bench at a time, reports through `state` events, and leaves RF off. */
export const runRequests = {
  'run:check': withPlan,
  'run:align': withPlan,
  'run:lead-lag': withPlan,
  'run:saved-alignment': withPlan,
  /** Checks, aligns and sweeps into a new session. Answers once the file exists; `records` events follow. */
  'run:start': z.strictObject({ plan: planSchema, imports: z.array(importedSchema) }),
  /** A new session like this one, with its diagnosis applied as corrections. */
  'run:correct': z.strictObject({ path }),
  /** Finishes a stopped, interrupted or unfinished session. */
  'run:resume': z.strictObject({ path }),
  'run:pause': nothing,
  'run:continue': nothing,
  'run:stop': nothing,
  /** The prompt has been carried out. On the virtual bench, this moves the cables. */
  'run:answer': nothing,
};

/** Null where the engineer stopped it. */
export interface RunReplies {
  /** A failed check is a report, not an error. */
  'run:check': CheckReport | null;
  'run:align': AlignmentResult | null;
  'run:lead-lag': LeadLagResult | null;
  'run:saved-alignment': SavedAlignmentStatus | null;
  'run:start': { path: string };
  'run:correct': { path: string };
  'run:resume': { path: string };
  'run:pause': null;
  'run:continue': null;
  'run:stop': null;
  'run:answer': null;
}
