import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { builtPath } from '../support/paths';
import type { ImportBatch } from './import-batch';

const ENDED = -1;

/** Given no batch, the thread warms up and waits for one as a message. */
export async function startThread(workerPath: string, batch?: ImportBatch): Promise<Worker> {
  // Read here, so that a missing file rejects at once.
  return new Worker(await readFile(workerPath, 'utf8'), { eval: true, workerData: batch });
}

/**
 * A thread started ahead of the next import. Starting one and compiling its loops takes several times as long as
 * reading a 10 MB file. Each thread serves one import, so that cancelling can end it and its memory is returned.
 */
export class SpareThread {
  private waiting?: Promise<Worker | undefined>;

  constructor(private readonly workerPath: string = builtPath('import.worker.js')) {}

  /** Never fails: with no spare, an import starts its own thread and reports what is wrong. */
  prepare(): void {
    this.waiting ??= startThread(this.workerPath).then(
      (worker) => {
        worker.on('error', () => undefined).unref();
        return worker;
      },
      () => undefined,
    );
  }

  /** The waiting thread, if there is one and it still runs. */
  async take(): Promise<Worker | undefined> {
    const { waiting } = this;
    this.waiting = undefined;
    const worker = await waiting;
    worker?.ref();
    return worker?.threadId === ENDED ? undefined : worker;
  }
}
