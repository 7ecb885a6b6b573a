import { overallRf } from '../../shared/bench/rf';
import type { Replies } from '../../shared/contract/contract';
import type { Setup } from '../../shared/contract/workspace';
import { capitalise } from '../../shared/format';
import { type BenchChoice, type GeneratorBench, hasGenerators } from '../../shared/plan/bench-schema';
import type { Plan } from '../../shared/plan/schema';
import type { FieldIssue } from '../../shared/validation';
import { BLANK_BENCH, checkBench, checkPlan, FIRST_PLAN, fitBench, fitLists, forAnotherBench } from '../plan/draft';
import { withValue } from '../plan/field-paths';
import { fieldName } from '../text/field-names';
import type { ShellSlice } from './shell-slice';
import { memoised, type SliceOf } from './slice';
import { stepOfField } from './steps';

const COUNT_FIELD = /^array\.(count|columns|rows)$/;

/** What the main process last computed, and from what. */
export type Models = Replies['curves:models'] & { readonly plan: Plan; readonly reconstructFrom?: string };

export interface PlanSlice {
  /** Its lists are not cut to the element count, so that typing "16" over "8" loses nothing at "1". */
  readonly draft: Plan;
  /** This PC's instruments, whatever the plan and even while the virtual chamber is in use. */
  readonly realBench: GeneratorBench;
  readonly benchKind: 'virtual' | 'real';
  /** The user has tried to go on, so even a field that is merely blank is marked. */
  readonly showBlankIssues: boolean;
  readonly models?: Models;
  readonly modelsBusy: boolean;
  editPlan(changes: Partial<Plan>): void;
  /** A field of the plan, or with `bench.` in front, of the real bench. */
  setField(field: string, value: unknown): void;
  /** Takes an element out of a table, and its generator and offsets with it, so that the others keep theirs. */
  removeElement(index: number): void;
  setBench(bench: BenchChoice): void;
  /** The same, without the offsets and corrections of the old bench. */
  switchBench(bench: BenchChoice): void;
  /** The plan and the bench if none of the fields that `matter` is wrong. Otherwise takes the user to the field. */
  validSetup(matters?: (field: string) => boolean): Setup | undefined;
}

const fittedPlan = memoised(fitLists);
const fittedBench = memoised(fitBench);
const checkedPlan = memoised(checkPlan);
const checkedBench = memoised(checkBench);
const joined = memoised((a: FieldIssue[], b: FieldIssue[]) => [...a, ...b]);

export const selectDraft = ({ draft }: PlanSlice): Plan => fittedPlan(draft);
export const selectBenchDraft = ({ benchKind, realBench, draft }: PlanSlice): 'virtual' | GeneratorBench =>
  benchKind === 'virtual' ? benchKind : fittedBench(realBench, draft);
export const selectBench = (state: PlanSlice): BenchChoice => checkedBench(selectBenchDraft(state)).bench;
export const selectDrawable = (state: PlanSlice): Plan | undefined => checkedPlan(selectDraft(state)).drawable;
/** While a field is wrong, the plan that was last drawn. */
export const selectPlan = (state: PlanSlice): Plan => selectDrawable(state) ?? state.models?.plan ?? FIRST_PLAN;
export const selectIssues = (state: PlanSlice): FieldIssue[] =>
  joined(checkedPlan(selectDraft(state)).issues, checkedBench(selectBenchDraft(state)).issues);

const rfOf = memoised(overallRf);
export const selectRf = (state: PlanSlice & ShellSlice): ReturnType<typeof overallRf> =>
  state.connected ? rfOf(state.lab.rf, selectBench(state)) : 'unchecked';

export const createPlanSlice: SliceOf<PlanSlice, ShellSlice> = (set, get) => ({
  draft: FIRST_PLAN,
  realBench: BLANK_BENCH,
  benchKind: 'virtual',
  showBlankIssues: false,
  modelsBusy: true,
  editPlan: (changes) => set({ draft: { ...selectDraft(get()), ...changes } }),
  setField(field, value) {
    const { draft, realBench } = get();
    if (field.startsWith('bench.')) {
      // Generators beyond the array's count stay on the bench.
      const { generators } = fitBench(realBench, draft);
      const bench = { ...realBench, generators: [...generators, ...realBench.generators.slice(generators.length)] };
      return set({ realBench: withValue({ bench }, field, value).bench });
    }
    const changed = withValue(COUNT_FIELD.test(field) ? draft : fitLists(draft), field, value);
    // Corrections hold at the frequency that they were found at.
    set({ draft: field === 'frequencyHz' ? { ...changed, corrections: undefined } : changed });
  },
  removeElement(index) {
    const { realBench, benchKind, editPlan } = get();
    const { array, alignment } = selectDraft(get());
    if (array.kind !== 'custom') return;
    const drop = <T>(list: T[]): T[] => list.filter((_, n) => n !== index);
    const { offsetsDeg, offsetsDb } = alignment;
    editPlan({
      array: { ...array, elements: drop(array.elements) },
      alignment: { ...alignment, offsetsDeg: offsetsDeg && drop(offsetsDeg), offsetsDb: offsetsDb && drop(offsetsDb) },
    });
    if (benchKind === 'real') set({ realBench: { ...realBench, generators: drop(realBench.generators) } });
  },
  setBench: (bench) => set(hasGenerators(bench) ? { benchKind: 'real', realBench: bench } : { benchKind: 'virtual' }),
  switchBench(bench) {
    get().setBench(bench);
    set({ draft: forAnotherBench(selectDraft(get())) });
  },
  validSetup(matters = () => true) {
    const issue = selectIssues(get()).find(({ field }) => matters(field));
    set({ showBlankIssues: issue !== undefined });
    if (!issue) return { plan: selectPlan(get()), bench: selectBench(get()) };
    const step = stepOfField(issue.field);
    get().show(step);
    get().report({
      problem: 'The plan is not ready.',
      remedy: `${capitalise(fieldName(issue.field))}: ${issue.message}. Put it right in the ${capitalise(step)} step.`,
    });
    return undefined;
  },
});
