import * as z from 'zod';
import { latestOnly } from '../../shared/async';
import type { Settings } from '../../shared/contract/workspace';
import { styledCurveSchema } from '../../shared/curves/style';
import { figureSchema } from '../../shared/figures/figure';
import { importOptionsSchema } from '../../shared/patterns/import-options';
import { planFileSchema, planSchema } from '../../shared/plan/schema';
import { BENCH_KINDS, BLANK_BENCHES, storedDraft } from '../plan/bench-drafts';
import { selectDraft } from '../store/plan-slice';
import type { AppState, AppStore } from '../store/store';
import { watch } from '../store/watch';

const lenient = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> => schema.optional().catch(undefined);

const lookSchema = z
  .object({ hidden: z.boolean(), label: z.string(), colour: styledCurveSchema.shape.colour })
  .partial();

/** A setting that another release wrote differently is dropped by itself. */
const storedSchema = z.object({
  /** Version 1 kept the bench in the plan. */
  plan: lenient(planFileSchema),
  /** The draft of the generators' bench, under its released name. */
  realBench: z.unknown().optional(),
  benchDrafts: lenient(z.record(z.string(), z.unknown())),
  realKind: lenient(z.enum(BENCH_KINDS)),
  benchKind: lenient(z.enum(['virtual', 'real'])),
  theme: lenient(z.enum(['light', 'dark'])),
  view: lenient(z.string()),
  rangeDb: lenient(figureSchema.shape.rangeDb),
  markersDeg: lenient(figureSchema.shape.markersDeg),
  bandShown: lenient(z.boolean()),
  exampleWanted: lenient(z.boolean()),
  looks: lenient(z.record(z.string(), lookSchema)),
  importAnswers: lenient(z.record(z.string(), importOptionsSchema)),
  /** The unfinished session that the user last chose not to continue. */
  declined: lenient(z.string()),
});

/** As JSON, which leaves out what is undefined. */
export const defined = <T>(values: object): T => JSON.parse(JSON.stringify(values));

export function restoreSettings(store: AppStore, settings: Settings): { declined?: string } {
  const { plan: file, declined, realBench, benchDrafts, benchKind, ...rest } = storedSchema.parse(settings);
  store.setState(defined<Partial<AppState>>({ ...rest, draft: file?.plan }));
  const stored: Record<string, unknown> = { ...benchDrafts, generators: realBench };
  const drafts = BENCH_KINDS.map((kind) => [kind, storedDraft(stored[kind]) ?? BLANK_BENCHES[kind]]);
  store.setState({ benchDrafts: Object.fromEntries(drafts), inChamber: benchKind !== 'real' });
  if (file?.bench) store.getState().setBench(file.bench);
  return { declined };
}

/** Stores what `stored` gives whenever one of the selected values changes. */
export function remember(
  store: AppStore,
  select: (state: AppState) => unknown[],
  stored: (state: AppState) => object,
): void {
  const save = latestOnly<void>(() =>
    store.getState().request('app:remember', { settings: defined(stored(store.getState())) }),
  );
  let started = false;
  watch(store, select, () => started && save());
  started = true;
}

/** Stores each change as it is made. What was never changed is not stored, so the theme follows the system's. */
export function rememberSettings(store: AppStore): void {
  remember(
    store,
    ({ draft, benchDrafts, realKind, inChamber }) => [draft, benchDrafts, realKind, inChamber],
    (state) => ({
      plan: planSchema.safeParse(selectDraft(state)).data,
      realBench: state.benchDrafts.generators,
      benchDrafts: { ...state.benchDrafts, generators: undefined },
      realKind: state.realKind,
      benchKind: state.inChamber ? 'virtual' : 'real',
    }),
  );
  for (const key of ['importAnswers', 'theme', 'view', 'rangeDb', 'markersDeg', 'bandShown', 'exampleWanted'] as const)
    remember(
      store,
      (state) => [state[key]],
      (state) => ({ [key]: state[key] }),
    );
}
