import { latestOnly } from '../../shared/async';
import type { BandViewName } from '../../shared/band/charts';
import { nearestIndex, planAt } from '../../shared/band/frequencies';
import type { BandView } from '../../shared/band/view';
import type { OpenSession } from '../../shared/contract/state';
import type { Chart } from '../../shared/figures/chart';
import { hasFiles } from '../../shared/plan/bench-schema';
import type { Gate, Plan } from '../../shared/plan/schema';
import { type ModelSources, requestModels, selectRecut } from './models';
import { type Models, type PlanSlice, selectPlan, selectRealBench } from './plan-slice';
import { type SessionSlice, selectOwnSession } from './session-slice';
import { memoised, type SliceOf } from './slice';
import type { ViewSlice } from './view-slice';

export interface BandSlice {
  /** The band's figure that was last drawn. */
  readonly bandChart?: { readonly chart: Chart; readonly view: BandViewName; readonly path: string };
  /** Sees the session in hand, and every overlay that has a band, at the nearest frequency that each has read. */
  tune(frequencyHz: number): Promise<void>;
  /** For the session in hand, and for the next run. */
  setGate(gate: Gate): Promise<void>;
  /** To the bench of files, which is then in the order of their names' numbers. */
  addBenchFiles(paths: readonly string[]): void;
}

type State = SessionSlice & PlanSlice;

/** The band of the session in hand, once every element has been read at several frequencies. */
export function selectBand(state: State): BandView | undefined {
  const band = selectOwnSession(state)?.session.band;
  return band?.frequencyHz !== undefined && band.frequenciesHz.length > 1 ? band : undefined;
}

/** The same, while it is on screen. */
export const selectBandChart = ({
  bandChart,
  view,
  current,
}: BandSlice & ViewSlice & SessionSlice): BandSlice['bandChart'] =>
  bandChart?.view === view && bandChart.path === current?.path ? bandChart : undefined;

const tunedPlan = memoised((plan: Plan, frequencyHz?: number) => planAt(plan, frequencyHz ?? plan.frequencyHz));

/** The plan at the frequency that its session is seen at, which theory and simulation follow. */
export const selectViewedPlan = (state: State): Plan =>
  tunedPlan(selectPlan(state), selectOwnSession(state)?.session.band?.frequencyHz);

export const createBandSlice: SliceOf<BandSlice, ModelSources> = (set, get) => {
  function take(replies: readonly (OpenSession | undefined)[], models?: Models): void {
    const renewed = <T extends OpenSession>(open: T): T => ({
      ...open,
      ...replies.find((reply) => reply?.path === open.path),
    });
    const { current, overlays } = get();
    set({ current: current && renewed(current), overlays: overlays.map(renewed), ...(models && { models }) });
  }
  return {
    tune: latestOnly(async (frequencyHz: number) => {
      const { current, overlays, request } = get();
      const banded = [...(current ? [current] : []), ...overlays].filter(({ session }) => session.band?.frequencyHz);
      const readHz = selectBand(get())?.frequenciesHz;
      // Another cut is reconstructed from the session, which must be tuned first.
      const plan =
        readHz && !selectRecut(get()) && planAt(selectPlan(get()), readHz[nearestIndex(readHz, frequencyHz)]);
      const tuned = Promise.all(banded.map(({ path }) => request('band:tune', { path, frequencyHz })));
      take(...(await Promise.all([tuned, plan ? requestModels(get(), plan) : undefined])));
    }),
    setGate: latestOnly(async (gate: Gate) => {
      const path = selectOwnSession(get())?.path;
      const reply = path === undefined ? undefined : await get().request('band:gate', { path, gate });
      take([reply]);
      if (reply) get().editPlan({ gate });
    }),
    addBenchFiles(paths) {
      const bench = selectRealBench(get());
      if (!hasFiles(bench)) return;
      const files = [...new Set([...bench.files, ...paths])];
      get().setField(
        'bench.files',
        files.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })),
      );
    },
  };
};
