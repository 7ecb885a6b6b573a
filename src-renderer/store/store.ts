import { createStore } from 'zustand';
import { createBenchSlice } from './bench-slice';
import { createCurvesSlice } from './curves-slice';
import { createImportsSlice } from './imports-slice';
import { createLibrarySlice } from './library-slice';
import { createPlanSlice } from './plan-slice';
import { createRunSlice } from './run-slice';
import { createSessionSlice } from './session-slice';
import { createShellSlice } from './shell-slice';
import type { AppState, AppStore, Services } from './types';
import { createViewSlice } from './view-slice';

export const createAppStore = (services: Services): AppStore =>
  createStore<AppState>((set, get) => ({
    ...createShellSlice(set, get, services),
    ...createPlanSlice(set, get, services),
    ...createImportsSlice(set, get, services),
    ...createSessionSlice(set, get, services),
    ...createRunSlice(set, get, services),
    ...createBenchSlice(set, get, services),
    ...createLibrarySlice(set, get, services),
    ...createViewSlice(set, get, services),
    ...createCurvesSlice(set, get, services),
  }));
