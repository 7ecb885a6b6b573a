import type { ImportOptions, ImportOutcome, ImportProgress } from '../../shared/patterns/import-options';
import { importFile } from './import-file';

export interface ImportJob {
  readonly options?: ImportOptions;
  readonly onProgress?: (progress: ImportProgress) => void;
  readonly signal?: AbortSignal;
}

export const importPaths = (paths: readonly string[], job: ImportJob = {}): Promise<ImportOutcome[]> =>
  Promise.all(paths.map((path) => importFile(path, job.options)));
