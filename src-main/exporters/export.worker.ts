import { parentPort } from 'node:worker_threads';
import { toProblem } from '../../shared/problem';
import { type JobName, jobs } from './jobs';

parentPort?.on('message', async ({ name, input }: { name: JobName; input: never }) => {
  try {
    parentPort?.postMessage({ ok: true, value: await jobs[name](input) });
  } catch (error) {
    parentPort?.postMessage({ ok: false, ...toProblem(error) });
  }
});
