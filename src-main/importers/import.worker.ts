import { parentPort, workerData } from 'node:worker_threads';
import { type BatchMessage, importBatch } from './import-batch';

/** Grids are handed over, not copied, so a large one does not hold up the receiving thread. */
function gridBuffers(message: BatchMessage): ArrayBuffer[] {
  const items = message.type === 'outcome' && message.outcome.status === 'imported' ? message.outcome.items : [];
  return items
    .map((item) => (item.kind === 'pattern' ? item.grid.values.buffer : undefined))
    .filter((buffer) => buffer instanceof ArrayBuffer);
}

void importBatch(workerData, (message) => parentPort?.postMessage(message, gridBuffers(message)));
