import type { StoreApi } from 'zustand';
import type { Bridge } from '../../shared/contract/contract';
import type { Lane } from '../compute/lane';
import type { BenchSlice } from './bench-slice';
import type { CurvesSlice } from './curves-slice';
import type { ImportsSlice } from './imports-slice';
import type { LibrarySlice } from './library-slice';
import type { PlanSlice } from './plan-slice';
import type { RunSlice } from './run-slice';
import type { SessionSlice } from './session-slice';
import type { ShellSlice } from './shell-slice';
import type { ViewSlice } from './view-slice';

export interface AppState
  extends ShellSlice,
    PlanSlice,
    ImportsSlice,
    SessionSlice,
    RunSlice,
    BenchSlice,
    LibrarySlice,
    ViewSlice,
    CurvesSlice {}

export type AppStore = StoreApi<AppState>;

/** What the store needs from outside. Readings have a lane of their own, so that no model holds them up. */
export interface Services {
  readonly bridge: Bridge<File>;
  readonly lanes: { readonly models: Lane; readonly readings: Lane };
}

export type SliceOf<Slice> = (set: AppStore['setState'], get: AppStore['getState'], services: Services) => Slice;
