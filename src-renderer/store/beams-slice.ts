import type { BeamRange } from '../../shared/beams/beam-table';
import { type Controller, EXAMPLE_CONTROLLER } from '../../shared/beams/controller';
import type { PlanSlice } from './plan-slice';
import type { ShellSlice } from './shell-slice';
import type { SliceOf } from './slice';

export interface BeamsSlice {
  /** What the user has changed of the beam table's angles. */
  readonly beamRange: Partial<BeamRange>;
  readonly controller: Controller;
  editBeamRange(changes: Partial<BeamRange>): void;
  editController(changes: Partial<Controller>): void;
  /** Resolves to whether it is now one of the profiles. */
  saveController(): Promise<boolean>;
}

export const createBeamsSlice: SliceOf<BeamsSlice, ShellSlice & PlanSlice> = (set, get) => ({
  beamRange: {},
  controller: EXAMPLE_CONTROLLER,
  editBeamRange: (changes) => set({ beamRange: { ...get().beamRange, ...changes } }),
  editController: (changes) => set({ controller: { ...get().controller, ...changes } }),
  async saveController() {
    const profiles = await get().request('beams:save-controller', { controller: get().controller });
    if (profiles) set({ profiles });
    return profiles !== undefined;
  },
});
