import type { LabEvent } from '../../shared/contract/state';
import type { Thread } from '../support/thread';
import type { BenchService } from './bench/bench-service';
import type { SavedAlignments } from './bench/saved-alignments';
import type { SavedSwitchPaths } from './bench/saved-switch-paths';
import type { Desktop } from './desktop';
import type { ImportStore } from './import-store';
import type { OpenSessions } from './open-sessions';
import type { CurveJobs } from './workers/curves.worker';
import type { ExportJobs } from './workers/export.worker';
import type { ImportJobs } from './workers/import.worker';

/** What the handlers share. */
export interface Services {
  readonly dataFolder: string;
  readonly libraryFolder: string;
  readonly desktop: Desktop;
  readonly benches: BenchService;
  readonly alignments: SavedAlignments;
  readonly switchPaths: SavedSwitchPaths;
  readonly imports: ImportStore;
  readonly sessions: OpenSessions;
  readonly curveThread: Thread<CurveJobs>;
  readonly exportThread: Thread<ExportJobs>;
  readonly importThread: Thread<ImportJobs>;
  emit(event: LabEvent): void;
}
