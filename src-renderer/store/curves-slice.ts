import type { Curve } from '../../shared/curves/curve';
import type { Imported } from '../../shared/patterns/imported';
import type { Plan } from '../../shared/plan/schema';
import type { JobInput, JobName, JobOutput, Models } from '../compute/jobs';
import type { SliceOf } from './types';

export interface Readings {
  /** What the curves show: the session's plan, or that with another cut. */
  readonly plan: Plan;
  readonly curves: readonly Curve[];
}

/** What the workers have computed. `deriveCurves` keeps it up to date. */
export interface CurvesSlice {
  readonly models?: Models;
  readonly modelsBusy: boolean;
  /** By session path. */
  readonly readings: Readonly<Record<string, Readings | undefined>>;
  /** How the session in hand stands to the plan. */
  readonly relation: 'own' | 'other-cut' | 'foreign';
  /** Undefined if a later job with the same key took its place, or if it failed, which the user has then been told. */
  compute<J extends JobName>(
    key: string,
    job: J,
    input: JobInput<J>,
    imports?: readonly Imported[],
  ): Promise<JobOutput<J> | undefined>;
}

export const createCurvesSlice: SliceOf<CurvesSlice> = (_set, get, { lanes }) => ({
  modelsBusy: true,
  readings: {},
  relation: 'own',
  async compute(key, job, input, imports) {
    const outcome = await lanes[job === 'readings' ? 'readings' : 'models'].run(key, job, input, imports);
    if (outcome && !outcome.ok) get().report(outcome);
    return outcome?.ok ? outcome.value : undefined;
  },
});
