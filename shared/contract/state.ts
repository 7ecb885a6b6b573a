import type { Cabling } from '../bench/cabling';
import type { ImportProgress } from '../patterns/import-options';
import type { Problem } from '../problem';
import type { SessionRecord } from '../session/records';

/** Something for the engineer to do by hand. `run:answer` says that it is done. */
export interface Prompt {
  readonly cabling: Cabling;
  readonly text: string;
  /** From 1. */
  readonly step: number;
  readonly steps: number;
}

export interface Progress {
  /** "Checking the elements", "Sweeping". */
  readonly stage: string;
  readonly done: number;
  readonly total: number;
  readonly secondsLeft?: number;
}

/** The one thing that is using the bench. */
export interface Activity {
  readonly kind: 'identify' | 'test' | 'check' | 'align' | 'lead-lag' | 'measure';
  readonly progress?: Progress;
  readonly prompt?: Prompt;
  readonly paused: boolean;
  /** The session being written. */
  readonly sessionPath?: string;
}

export interface LabState {
  readonly activity?: Activity;
  /** `unknown` where some generator could not be reached to switch it off. */
  readonly rf: 'off' | 'on' | 'unknown';
  /** Those generators. */
  readonly unreached: readonly string[];
}

/** What a menu or its shortcut asks of the window. */
export type MenuCommand =
  | 'new-plan'
  | 'open-plan'
  | 'save-plan'
  | 'open-session'
  | 'import'
  | 'export-figure'
  | 'export-csv'
  | 'export-report'
  | 'copy-figure'
  | 'start'
  | 'pause'
  | 'stop'
  | 'rf-off'
  | 'toggle-theme'
  | `show-${'array' | 'simulation' | 'bench' | 'check' | 'align' | 'measure' | 'compare' | 'library'}`;

export type LabEvent =
  | { readonly type: 'state'; readonly state: LabState }
  /** Records that are now on disk. `from` is how many the file had before them; a new file starts at 0. */
  | { readonly type: 'records'; readonly path: string; readonly from: number; readonly records: SessionRecord[] }
  | { readonly type: 'import-progress'; readonly progress: ImportProgress }
  /** A run ended badly, after the request that started it had been answered. */
  | { readonly type: 'problem'; readonly problem: Problem }
  | { readonly type: 'library-changed' }
  | { readonly type: 'command'; readonly command: MenuCommand }
  /** From the file association, the command line or the recent files: a session or a plan. */
  | { readonly type: 'open-file'; readonly path: string };
