import { existsSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import type { ImportOptions, ImportOutcome, ImportProgress } from '../../shared/patterns/import-options';
import { LabError } from '../../shared/problem';
import { builtPath } from '../support/paths';
import { type BatchMessage, type ImportBatch, importBatch } from './import-batch';
import { type SpareThread, startThread } from './import-thread';

export interface ImportJob {
  readonly options?: ImportOptions;
  readonly onProgress?: (progress: ImportProgress) => void;
  /** Aborting stops the work at once, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The built `import.worker.js`, if it is not in its usual place. */
  readonly workerPath?: string;
  /** Its thread is used, and replaced afterwards. */
  readonly spare?: SpareThread;
}

async function threadFor(batch: ImportBatch, workerPath: string, spare?: SpareThread): Promise<Worker> {
  const waiting = await spare?.take();
  waiting?.postMessage(batch);
  return waiting ?? startThread(workerPath, batch);
}

async function runInWorker(
  worker: Worker,
  receive: (message: BatchMessage) => void,
  signal?: AbortSignal,
): Promise<void> {
  const stop = (): void => void worker.terminate();
  signal?.addEventListener('abort', stop);
  try {
    signal?.throwIfAborted();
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
  const { options, onProgress, signal, spare, workerPath = builtPath('import.worker.js') } = job;
  const outcomes: ImportOutcome[] = [];
  const receive = (message: BatchMessage): void => {
    if (signal?.aborted) return;
    if (message.type === 'progress') onProgress?.(message.progress);
    if (message.type === 'outcome') outcomes.push(message.outcome);
  };
  // Source that has not been built has no worker to start.
  if (existsSync(workerPath)) {
    const worker = await threadFor({ paths, options }, workerPath, spare);
    await runInWorker(worker, receive, signal).finally(() => spare?.prepare());
  } else await importBatch({ paths, options }, receive);
  signal?.throwIfAborted();
  return outcomes;
}
