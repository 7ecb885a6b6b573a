import type { LabEvent } from '../../shared/contract/state';
import type { SessionWriter } from '../sessions/session-writer';
import type { BenchKeeper } from './bench-keeper';
import type { Desktop } from './desktop';
import type { SavedAlignments } from './saved-alignments';

/** What the handlers share. */
export interface Services {
  readonly dataFolder: string;
  readonly libraryFolder: string;
  readonly desktop: Desktop;
  readonly keeper: BenchKeeper;
  readonly alignments: SavedAlignments;
  /** The session being measured, by its path. */
  readonly writers: Map<string, SessionWriter>;
  emit(event: LabEvent): void;
}
