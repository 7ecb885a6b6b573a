import { basename } from 'node:path';
import { sum } from '../../shared/math/statistics';
import type { ImportOptions, ImportOutcome, ImportProgress } from '../../shared/patterns/import-options';
import { type FoundFile, filesAt } from './folders';
import { explainFailure, importFile } from './import-file';

export interface ImportBatch {
  readonly paths: readonly string[];
  readonly options?: ImportOptions;
}

export type BatchMessage =
  | { readonly type: 'progress'; readonly progress: ImportProgress }
  | { readonly type: 'outcome'; readonly outcome: ImportOutcome }
  | { readonly type: 'done' };

/** Reads files and folders in turn. One bad file does not stop the others. */
export async function importBatch(
  { paths, options }: ImportBatch,
  send: (message: BatchMessage) => void,
): Promise<void> {
  const files: FoundFile[] = [];
  for (const path of paths) {
    try {
      files.push(...(await filesAt(path)));
    } catch (error) {
      const problem = explainFailure(path, error);
      send({ type: 'outcome', outcome: { path, fileName: basename(path), status: 'refused', problem } });
    }
  }
  const totalBytes = Math.max(1, sum(files.map(({ bytes }) => bytes)));
  let [doneBytes, fraction] = [0, 0];
  for (const { path, bytes } of files) {
    const report = (part: number): void => {
      fraction = Math.max(fraction, (doneBytes + part * bytes) / totalBytes);
      send({ type: 'progress', progress: { fileName: basename(path), fraction } });
    };
    report(0);
    send({ type: 'outcome', outcome: await importFile(path, options, report) });
    report(1);
    doneBytes += bytes;
  }
  send({ type: 'done' });
}
