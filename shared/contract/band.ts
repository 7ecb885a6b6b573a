import * as z from 'zod';
import { bandViewSchema } from '../band/charts';
import type { Chart } from '../figures/chart';
import { gateSchema } from '../plan/schema';
import type { OpenSession } from './state';
import { path, type Saved, setupSchema } from './workspace';

/** The last pass over a switch's outputs. */
export interface SwitchPathsStatus {
  readonly measuredAt: string;
  /** "5 GHz to 6.5 GHz in 151 points" */
  readonly band: string;
}

export const bandRequests = {
  /** Sees an open session at the nearest frequency that it read. Its diagnosis and its exports follow. */
  'band:tune': z.strictObject({ path, frequencyHz: z.number().positive() }),
  /** The session keeps the gate, and its readings stay ungated. */
  'band:gate': z.strictObject({ path, gate: gateSchema }),
  'band:chart': z.strictObject({ path, view: bandViewSchema, rangeDb: z.number().min(1).max(200) }),
  'band:export-csv': z.strictObject({ path, view: bandViewSchema }),
  /** Asks for the horn's cable on each output of the switch, and saves the paths for the runs that follow. */
  'band:measure-switch': setupSchema,
  'band:saved-switch': setupSchema,
};

export interface BandReplies {
  'band:tune': OpenSession;
  'band:gate': OpenSession;
  'band:chart': Chart;
  'band:export-csv': Saved;
  'band:measure-switch': SwitchPathsStatus | null;
  'band:saved-switch': SwitchPathsStatus | null;
}
