import type { ImportOptions } from '../../../shared/patterns/import-options';
import { previewOfOutcome } from '../../../shared/patterns/preview';
import { importBatch } from '../../importers/import-batch';
import { importFile } from '../../importers/import-file';
import { reportProgress, serve, share } from '../../support/thread';

const jobs = {
  paths: (paths: readonly string[], options?: ImportOptions) => importBatch(paths, options, reportProgress).then(share),
  file: (path: string, options?: ImportOptions) => importFile(path, options).then(share),
  preview: (path: string, options: ImportOptions) => importFile(path, options).then(previewOfOutcome),
};

export type ImportJobs = typeof jobs;
serve(jobs);
