import { parentPort, workerData } from 'node:worker_threads';
import { type BatchMessage, type ImportBatch, importBatch } from './import-batch';
import { warmUp } from './warm-up';

/** Grids are handed over, not copied, so a large one does not hold up the receiving thread. */
function gridBuffers(message: BatchMessage): ArrayBuffer[] {
  const items = message.type === 'outcome' && message.outcome.status === 'imported' ? message.outcome.items : [];
  return items
    .map((item) => (item.kind === 'pattern' ? item.grid.values.buffer : undefined))
    .filter((buffer) => buffer instanceof ArrayBuffer);
}

const run = (batch: ImportBatch): Promise<void> =>
  importBatch(batch, (message) => parentPort?.postMessage(message, gridBuffers(message)));

function standBy(): void {
  const called = new AbortController();
  parentPort?.once('message', (batch: ImportBatch) => {
    called.abort();
    void run(batch);
  });
  void warmUp(called.signal);
}

if (workerData) void run(workerData);
else standBy();
