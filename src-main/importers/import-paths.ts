import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import type { ImportOptions, ImportOutcome, ImportProgress } from '../../shared/patterns/import-options';
import { LabError } from '../../shared/problem';
import { builtPath } from '../support/paths';
import { type BatchMessage, type ImportBatch, importBatch } from './import-batch';

export interface ImportJob {
  readonly options?: ImportOptions;
  readonly onProgress?: (progress: ImportProgress) => void;
  /** Aborting stops the work at once, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The built `import.worker.js`, if it is not in its usual place. */
  readonly workerPath?: string;
}

async function runInWorker(
  workerPath: string,
  batch: ImportBatch,
  receive: (message: BatchMessage) => void,
  signal?: AbortSignal,
): Promise<void> {
  // Only the main thread can read inside Electron's asar archive, so the worker is handed its code.
  const code = await readFile(workerPath, 'utf8');
  signal?.throwIfAborted();
  const worker = new Worker(code, { eval: true, workerData: batch });
  const stop = (): void => void worker.terminate();
  signal?.addEventListener('abort', stop);
  try {
    await new Promise<void>((resolve, reject) => {
      const fail = (cause: string): void =>
        reject(new LabError(`The import stopped: ${cause}.`, 'Import fewer or smaller files at once.'));
      worker.on('message', (message: BatchMessage) => (message.type === 'done' ? resolve() : receive(message)));
      worker.on('error', (error) => fail(error.message));
      worker.on('exit', () => (signal?.aborted ? resolve() : fail('its thread ended early')));
    });
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

/** Reads files and folders off the calling thread, with an outcome for each file. */
export async function importPaths(paths: readonly string[], job: ImportJob = {}): Promise<ImportOutcome[]> {
  const { options, onProgress, signal, workerPath = builtPath('import.worker.js') } = job;
  const outcomes: ImportOutcome[] = [];
  const receive = (message: BatchMessage): void => {
    if (signal?.aborted) return;
    if (message.type === 'progress') onProgress?.(message.progress);
    if (message.type === 'outcome') outcomes.push(message.outcome);
  };
  // Source that has not been built has no worker to start.
  if (existsSync(workerPath)) await runInWorker(workerPath, { paths, options }, receive, signal);
  else await importBatch({ paths, options }, receive);
  signal?.throwIfAborted();
  return outcomes;
}
