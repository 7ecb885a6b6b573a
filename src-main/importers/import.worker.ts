import { parentPort, workerData } from 'node:worker_threads';
import { importBatch } from './import-batch';

void importBatch(workerData, (message) => parentPort?.postMessage(message));
