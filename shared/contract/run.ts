import * as z from 'zod';
import { benchChoiceSchema } from '../plan/bench-schema';
import type { Plan } from '../plan/schema';
import type { AlignmentResult, CheckReport } from '../session/records';
import { handles } from './imports';
import { nothing, path, setupSchema } from './workspace';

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

const sessionOnBench = z.strictObject({ path, bench: benchChoiceSchema });

/** Without it, a run by `connectors` always asks for the cables. */
const useSavedAlignment = z.boolean().default(false);

/** One of these uses the bench at a time, reports through `state` events, and leaves RF off. */
export const runRequests = {
  'run:check': setupSchema,
  'run:align': setupSchema,
  'run:lead-lag': setupSchema,
  'run:saved-alignment': setupSchema,
  /**
   * Checks, aligns and sweeps into a new session, in the library unless `path` is given. Answers once the bench is
   * open; `session` events and `run-ended` follow.
   */
  'run:start': setupSchema.extend({ imports: handles, path: path.optional(), useSavedAlignment }),
  /** A new session like this one, with its diagnosis applied as corrections. */
  'run:correct': sessionOnBench,
  /** Finishes a stopped, interrupted or unfinished session. */
  'run:resume': sessionOnBench.extend({ useSavedAlignment }),
  'run:pause': nothing,
  'run:continue': nothing,
  'run:stop': nothing,
  /** The prompt has been carried out. On the virtual bench, this moves the cables. `cannot` ends the run, and `redo` asks for an earlier element instead. */
  'run:answer': z.strictObject({
    cannot: z.object({ problem: z.string(), remedy: z.string() }).optional(),
    redo: z.int().min(1).optional(),
  }),
};

/** Null where the engineer stopped it. */
export interface RunReplies {
  /** A failed check is a report, not an error. */
  'run:check': CheckReport | null;
  'run:align': AlignmentResult | null;
  'run:lead-lag': LeadLagResult | null;
  'run:saved-alignment': SavedAlignmentStatus | null;
  'run:start': null;
  'run:correct': Plan;
  'run:resume': null;
  'run:pause': null;
  'run:continue': null;
  'run:stop': null;
  'run:answer': null;
}
