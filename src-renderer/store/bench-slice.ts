import type { Discovery, InstrumentId, InstrumentTestStep } from '../../shared/bench/status';
import type { Replies } from '../../shared/contract/contract';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import { type BenchKind, BLANK_BENCHES } from '../plan/bench-drafts';
import { instrumentField } from '../plan/field-paths';
import { type PlanSlice, selectBenchKind, selectKindOf, selectRealBench } from './plan-slice';
import type { ShellSlice } from './shell-slice';
import type { SliceOf } from './slice';

/** The bench is set up before the Align step, so offsets that are still blank must not hold it up. */
const beforeAlignment = (field: string): boolean => !field.startsWith('alignment');

export interface BenchSlice {
  readonly benches: readonly BenchConfig[];
  readonly pcLevelLimitDbm?: number;
  readonly identified?: Replies['bench:identify'];
  readonly tests: Readonly<Partial<Record<InstrumentId, InstrumentTestStep[]>>>;
  readonly discovery?: Discovery | 'searching';
  loadBenches(): Promise<void>;
  /** Null removes the limit, and undefined only reads it. */
  pcLevelLimit(levelLimitDbm?: number | null): Promise<void>;
  /** Real instruments of that kind as they were left, or its counterpart in the virtual chamber. */
  chooseBench(kind: BenchKind, where: 'virtual' | 'real'): void;
  saveBench(): Promise<void>;
  deleteBench(name: string): Promise<void>;
  identify(): Promise<void>;
  testInstrument(id: InstrumentId): Promise<void>;
  discover(): Promise<void>;
  addProfile(): Promise<void>;
}

export const createBenchSlice: SliceOf<BenchSlice, ShellSlice & PlanSlice> = (set, get) => ({
  benches: [],
  tests: {},
  async loadBenches() {
    const [benches = [], profiles = []] = await Promise.all([
      get().request('bench:list', {}),
      get().request('bench:profiles', {}),
      get().pcLevelLimit(),
    ]);
    set({ benches, profiles });
  },
  async pcLevelLimit(levelLimitDbm) {
    set({ pcLevelLimitDbm: (await get().request('bench:level-limit', { levelLimitDbm })) ?? undefined });
  },
  chooseBench(kind, where) {
    const { inChamber, benchDrafts, benches, switchBench } = get();
    if (kind === selectBenchKind(get()) && inChamber === (where === 'virtual')) return;
    const saved =
      benchDrafts[kind] === BLANK_BENCHES[kind] && benches.find((each) => selectKindOf(get(), each) === kind);
    switchBench(where === 'virtual' ? where : saved || benchDrafts[kind], kind);
  },
  async saveBench() {
    const bench = get().validSetup(beforeAlignment)?.bench;
    if (!bench || bench === 'virtual' || !bench.name) return;
    const benches = await get().request('bench:save', { bench: { ...bench, name: bench.name } });
    if (!benches) return;
    set({ benches });
    get().notify({ tone: 'good', text: `Saved the bench “${bench.name}”.` });
  },
  deleteBench: async (name) => set({ benches: (await get().request('bench:delete', { name })) ?? get().benches }),
  async identify() {
    const setup = get().validSetup(beforeAlignment);
    if (setup) set({ identified: await get().requestBench('bench:identify', setup) });
  },
  async testInstrument(id) {
    const otherAddress = (field: string): boolean =>
      field.endsWith('.resource') && field !== `${instrumentField(id, selectRealBench(get()))}.resource`;
    const setup = get().validSetup((field) => beforeAlignment(field) && !otherAddress(field));
    const steps = setup && (await get().requestBench('bench:test', { ...setup, id }));
    set({ tests: { ...get().tests, [id]: steps } });
  },
  async discover() {
    set({ discovery: 'searching' });
    const bench = selectRealBench(get());
    const visaLibrary = 'visaLibrary' in bench ? bench.visaLibrary : undefined;
    set({ discovery: await get().request('bench:discover', { visaLibrary }) });
  },
  async addProfile() {
    const [path] = await get().chooseFiles('profile');
    const profiles = path ? await get().request('bench:add-profile', { path }) : undefined;
    if (!profiles) return;
    set({ profiles });
    get().notify({
      tone: 'good',
      text: 'Added the profile.',
      detail: 'Choose it as the model in an instrument’s settings.',
    });
  },
});
