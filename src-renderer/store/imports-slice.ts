import { arrayElements } from '../../shared/array/elements';
import { distance } from '../../shared/array/geometry';
import { Queue } from '../../shared/async';
import type { ImportSummary } from '../../shared/contract/imports';
import { groupBy } from '../../shared/group-by';
import type { Correction } from '../../shared/patterns/correction';
import type { ImportOptions, ImportOutcome, ImportProgress } from '../../shared/patterns/import-options';
import type { Plan } from '../../shared/plan/schema';
import { FIRST_PLAN } from '../plan/draft';
import { questionKey, type RememberedAnswers, withAnswers, withoutAnswers } from '../simulation/answers';
import { type PlanSlice, selectPlan } from './plan-slice';
import type { ShellSlice } from './shell-slice';
import { memoised, type SliceOf } from './slice';

const SAME_PLACE_M = 1e-4;

/** A file that was refused or that asks a question, with the answers so far. */
export type OpenImport = Exclude<ImportOutcome, { status: 'imported' }> & { readonly options?: ImportOptions };

export type OpenQuestion = Extract<OpenImport, { status: 'question' }>;

export interface ImportsSlice {
  /** The user's own. While there are any, the example stands aside. */
  readonly imports: readonly ImportSummary[];
  readonly example: readonly ImportSummary[];
  readonly exampleWanted: boolean;
  readonly openImports: readonly OpenImport[];
  readonly importing?: ImportProgress;
  readonly importAnswers: RememberedAnswers;
  /** By path, the keys of the remembered answers that a file was read with. */
  readonly answeredBy: Readonly<Record<string, readonly string[]>>;
  /** By an import's id, the session that it came with. */
  readonly importSessions: Readonly<Record<string, string | undefined>>;
  importPaths(paths: readonly string[], options?: ImportOptions): Promise<void>;
  /** Reads the file, and any like it that are waiting, and remembers the answers for later ones. */
  answerImport(open: OpenQuestion, answers: ImportOptions): Promise<void>;
  /** Forgets the answers that a file was read with, and asks again. */
  forgetAnswers(path: string): Promise<void>;
  importChosen(choice: 'patterns' | 'pattern-folder'): Promise<void>;
  cancelImport(): Promise<unknown>;
  closeOpenImport(path: string): void;
  correctImports(ids: readonly string[], correction: Correction): Promise<void>;
  removeImports(ids: readonly string[]): void;
  wantExample(wanted: boolean): void;
}

/** The example simulates one array at one frequency, with any drive. */
export const exampleFits = memoised((plan: Plan): boolean => {
  const [own, wanted] = [arrayElements(plan), arrayElements(FIRST_PLAN)];
  const samePlaces =
    own.length === wanted.length &&
    own.every(({ positionM }, n) => distance(positionM, wanted[n].positionM) < SAME_PLACE_M);
  return samePlaces && plan.frequencyHz === FIRST_PLAN.frequencyHz;
});

/** What is drawn and stored with a run: the user's files, or else the example while it fits. */
export const selectImports = (state: ImportsSlice & PlanSlice): readonly ImportSummary[] =>
  state.imports.length === 0 && state.exampleWanted && exampleFits(selectPlan(state)) ? state.example : state.imports;

export const handlesOf = (imports: readonly ImportSummary[]): string[] => imports.map(({ handle }) => handle);

export const createImportsSlice: SliceOf<ImportsSlice, ShellSlice> = (set, get) => {
  /** Each correction starts from the result of the last. */
  const corrections = new Queue();

  /** Reads files, and reads again each one whose question has a remembered answer. */
  async function read(
    paths: readonly string[],
    options?: ImportOptions,
    recalled: readonly string[] = [],
  ): Promise<void> {
    set({ importing: { fileName: '', fraction: 0 } });
    const outcomes = (await get().request('import:paths', { paths: [...paths], options })) ?? [];
    const added = outcomes.flatMap((outcome) => (outcome.status === 'imported' ? outcome.items : []));
    const open = outcomes.flatMap((outcome) => (outcome.status === 'imported' ? [] : [{ ...outcome, options }]));
    const keyOf = (each: OpenImport): string => (each.status === 'question' ? questionKey(each.question) : '');
    const known = open.filter(
      (each) => !options?.preview && keyOf(each) in get().importAnswers && !recalled.includes(keyOf(each)),
    );
    // A file or a sheet that is read again takes the place of its earlier reading.
    const readPaths = new Set(added.map(({ path }) => path));
    const isReplaced = (item: ImportSummary): boolean =>
      readPaths.has(item.path) && item.options?.sheet === options?.sheet;
    set({
      imports: [...get().imports.filter((item) => !isReplaced(item)), ...added],
      openImports: [
        ...get().openImports.filter(({ path }) => !outcomes.some((each) => each.path === path)),
        ...open.filter((each) => !known.includes(each)),
      ],
      answeredBy: { ...get().answeredBy, ...Object.fromEntries(outcomes.map(({ path }) => [path, recalled])) },
      importing: undefined,
    });
    for (const [key, like] of groupBy(known, keyOf))
      await read(
        like.map(({ path }) => path),
        { ...options, ...get().importAnswers[key] },
        [...recalled, key],
      );
  }

  return {
    imports: [],
    example: [],
    exampleWanted: true,
    openImports: [],
    importAnswers: {},
    answeredBy: {},
    importSessions: {},
    async importPaths(paths, options) {
      if (paths.length === 0) return;
      get().show('simulation');
      // Earlier refusals have been read, and would push these files out of sight.
      set({ openImports: get().openImports.filter(({ status }) => options || status === 'question') });
      await read(paths, options);
    },
    async answerImport({ path, question, options }, answers) {
      const key = questionKey(question);
      await read([path], { ...options, preview: undefined, ...answers });
      if (get().openImports.some((open) => open.path === path && open.status === 'refused')) return;
      set({ importAnswers: withAnswers(get().importAnswers, key, answers) });
      for (const open of get().openImports) {
        if (
          open.path !== path &&
          open.status === 'question' &&
          !open.options?.preview &&
          questionKey(open.question) === key
        )
          await read([open.path], { ...open.options, ...answers }, [key]);
      }
    },
    async forgetAnswers(path) {
      set({
        importAnswers: withoutAnswers(get().importAnswers, get().answeredBy[path] ?? []),
        imports: get().imports.filter((item) => item.path !== path),
      });
      await read([path]);
    },
    importChosen: async (choice) => get().importPaths(await get().chooseFiles(choice)),
    cancelImport: () => get().request('import:cancel', {}),
    closeOpenImport: (path) => set({ openImports: get().openImports.filter((open) => open.path !== path) }),
    correctImports: (ids, correction) =>
      corrections.run(async () => {
        const imports = handlesOf(get().imports.filter(({ id }) => ids.includes(id)));
        const corrected = await get().request('import:correct', { imports, correction });
        set({ imports: get().imports.map((item) => corrected?.find(({ id }) => id === item.id) ?? item) });
      }),
    removeImports: (ids) => set({ imports: get().imports.filter(({ id }) => !ids.includes(id)) }),
    wantExample: (exampleWanted) => set({ exampleWanted }),
  };
};
