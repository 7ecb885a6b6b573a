import { type ComponentType, lazy } from 'react';
import { BandPlot } from '../band/BandPlot';
import { FrequencyControl } from '../band/FrequencyControl';
import { selectBand } from '../store/band-slice';
import type { AppState } from '../store/store';
import { CutPlot, DifferencePlot } from './CutPlot';
import type { Scene } from './scene';

export interface PlotView {
  readonly label: string;
  /** Fills the plot's area. */
  readonly Plot: ComponentType<{ scene: Scene }>;
  /** It draws the scene's curves, so their table and the range of levels go with it. */
  readonly showsCurves?: boolean;
  /** Without this it is always offered. */
  offered?(state: AppState): boolean;
}

const hasBand = (state: AppState): boolean => selectBand(state) !== undefined;

/** By the key that the store's `view` holds. */
export const VIEWS: Readonly<Record<string, PlotView>> = {
  circle: { label: 'Full circle', Plot: CutPlot, showsCurves: true },
  sector: { label: 'Sector', Plot: CutPlot, showsCurves: true },
  rectangular: { label: 'Rectangular', Plot: CutPlot, showsCurves: true },
  difference: { label: 'Difference', Plot: DifferencePlot, showsCurves: true },
  sphere: { label: '3-D', Plot: lazy(() => import('../sphere/SphereView')) },
  map: { label: 'Map', Plot: BandPlot, offered: hasBand },
  beam: { label: 'Beam', Plot: BandPlot, offered: hasBand },
  elements: { label: 'Elements', Plot: BandPlot, offered: hasBand },
  impulse: { label: 'Gate', Plot: BandPlot, offered: (state) => selectBand(state)?.hasImpulse === true },
};

/** Stand above the plot in every view. Each draws nothing where it does not apply. */
export const PLOT_CONTROLS: Readonly<Record<string, ComponentType>> = { frequency: FrequencyControl };
