import { latestOnly } from '../../shared/async';
import { sameBench, sameCut, sameDesign } from '../../shared/plan/compare';
import { angleMap } from '../array/angles';
import { selectViewedPlan } from '../store/band-slice';
import { handlesOf, selectImports } from '../store/imports-slice';
import { areCurrent, requestModels, selectRecut } from '../store/models';
import { selectBench, selectPlan } from '../store/plan-slice';
import type { AppState, AppStore } from '../store/store';
import { watch } from '../store/watch';

function computeModels(store: AppStore): void {
  let changes = 0;
  const compute = latestOnly<void>(async () => {
    const [state, changesBefore] = [store.getState(), changes];
    const models = await requestModels(state, selectViewedPlan(state));
    store.setState({ models, modelsBusy: changes > changesBefore });
  });
  watch(
    store,
    (state): unknown[] => [selectViewedPlan(state), selectImports(state), state.view === 'circle', selectRecut(state)],
    () => {
      // A change of frequency brings its own models, so that the plot is drawn once.
      if (areCurrent(store.getState(), selectViewedPlan(store.getState())) && !store.getState().modelsBusy) return;
      changes++;
      store.setState({ modelsBusy: true });
      void compute();
    },
  );
}

function forgetOutdatedResults(store: AppStore): void {
  const selectSetup = (state: AppState) => ({
    plan: selectPlan(state),
    bench: selectBench(state),
    method: state.draft.alignment.method,
  });
  let last = selectSetup(store.getState());
  watch(
    store,
    (state) => Object.values(selectSetup(state)),
    () => {
      const [before, now] = [last, selectSetup(store.getState())];
      last = now;
      const benchChanged =
        !sameBench(before.bench, now.bench) || before.plan.virtualInstruments !== now.plan.virtualInstruments;
      if (benchChanged) store.setState({ identified: undefined, tests: {}, leadLag: undefined });
      if (benchChanged || !sameDesign(before.plan, now.plan)) store.setState({ check: undefined, aligned: undefined });
      if (!sameCut(before.plan, now.plan)) store.setState({ zoom: {} });
      const map =
        !before.plan.sweep.broadside !== !now.plan.sweep.broadside && angleMap(before.plan.sweep, now.plan.sweep);
      if (map) store.setState({ markersDeg: store.getState().markersDeg.map(map) });
      if (before.method !== now.method) store.setState({ aligned: undefined });
    },
  );
}

/** The main process holds an import until neither the workspace nor its Undo does. */
function releaseImports(store: AppStore): void {
  let held: string[] = [];
  function release(): void {
    const { pastStates, futureStates } = store.temporal.getState();
    const wanted = new Set(
      [store.getState(), ...pastStates, ...futureStates].flatMap(({ imports = [] }) => handlesOf(imports)),
    );
    const released = held.filter((handle) => !wanted.has(handle));
    held = [...wanted];
    // After the views have let go of them.
    if (released.length > 0) setTimeout(() => store.getState().request('import:release', { imports: released }), 1000);
  }
  store.temporal.subscribe(release);
}

/** Keeps in step with the plan all that a selector cannot derive from it. */
export function followPlan(store: AppStore): void {
  computeModels(store);
  forgetOutdatedResults(store);
  releaseImports(store);
}
