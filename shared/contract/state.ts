import type { Cabling } from '../bench/cabling';
import type { RfStatus, SafetyReport } from '../bench/rf';
import type { Curve } from '../curves/curve';
import type { ImportProgress } from '../patterns/import-options';
import type { Problem } from '../problem';
import type { SessionView } from '../session/session';

/** Something for the engineer to do by hand. `run:answer` says that it is done. */
export interface Prompt {
  readonly cabling: Cabling;
  readonly text: string;
  /** From 1. */
  readonly step: number;
  readonly steps: number;
  /** Why it is asked for again. */
  readonly warning?: string;
  /** The elements, from 1, that have been read and can be redone. */
  readonly done?: readonly number[];
}

export interface Answer {
  /** Not done: go back to this element first. */
  readonly redo?: number;
}

/** What a network analyzer reads while its cable is being moved. */
export interface LiveTrace {
  readonly frequenciesHz: readonly number[];
  readonly levelsDb: readonly number[];
  /** Of the element that the cable was on. */
  readonly previousDb?: readonly number[];
  /** Why this may not be the element that is asked for. */
  readonly doubt?: string;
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
  readonly kind: 'identify' | 'test' | 'check' | 'align' | 'lead-lag' | 'measure' | 'rf-off';
  readonly progress?: Progress;
  readonly prompt?: Prompt;
  readonly trace?: LiveTrace;
  readonly paused: boolean;
  /** The session being written. */
  readonly session?: { readonly id: string; readonly path: string };
}

export interface LabState {
  readonly activity?: Activity;
  /** Every output that anything is known of. */
  readonly rf: readonly RfStatus[];
}

export interface OpenSession {
  readonly path: string;
  readonly session: SessionView;
  /** What its readings give. Only computed once a window has started. */
  readonly curves: readonly Curve[];
}

export interface RunEnd {
  readonly id: string;
  /** Absent if the run never got under way, and so left no file. */
  readonly path?: string;
  readonly status: 'complete' | 'stopped' | 'interrupted';
  /** Why it was interrupted. */
  readonly problem?: Problem;
  readonly safety: SafetyReport;
}

/** What a menu or its shortcut asks of the window. */
export type MenuCommand =
  | 'undo'
  | 'redo'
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
  | 'help'
  | `show-${'array' | 'simulation' | 'bench' | 'check' | 'align' | 'measure' | 'compare' | 'library'}`;

export type LabEvent =
  | { readonly type: 'state'; readonly state: LabState }
  /** The running session, as far as it is on disk. Each replaces the last. */
  | ({ readonly type: 'session' } & OpenSession)
  | ({ readonly type: 'run-ended' } & RunEnd)
  | { readonly type: 'import-progress'; readonly progress: ImportProgress }
  /** A page has lost its host, and knows nothing of the bench until the next `state`. */
  | { readonly type: 'disconnected' }
  | { readonly type: 'problem'; readonly problem: Problem }
  | { readonly type: 'library-changed' }
  | { readonly type: 'command'; readonly command: MenuCommand }
  /** From the file association, the command line or the recent files: a session or a plan. */
  | { readonly type: 'open-file'; readonly path: string };
