import type { InstrumentStatus } from '../../shared/bench/status';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import { toProblem } from '../../shared/problem';
import type { Instrument } from './bench-types';
import { type BenchOptions, Connections, generatorEntries } from './connections';
import { switchOff } from './drivers/rf-off';

async function statusOf(label: string, opening: Promise<Instrument>): Promise<InstrumentStatus> {
  try {
    return { ok: true, label, snapshot: await (await opening).snapshot() };
  } catch (error) {
    return { ok: false, label, ...toProblem(error) };
  }
}

/** Generators, any source, then the receiver. One that is dead does not hide the others. */
export async function identifyBench(config: BenchConfig, options: BenchOptions = {}): Promise<InstrumentStatus[]> {
  const connections = new Connections(config, options);
  const statuses = await Promise.all([
    ...generatorEntries(config).map((entry) => statusOf(entry.label, connections.generator(entry))),
    statusOf('receiver', connections.receiver()),
  ]);
  await connections.close();
  return statuses;
}

/** RF off on a bench that is not open. No generator waits for another. Resolves to the labels not reached. */
export async function benchRfOff(config: BenchConfig, options: BenchOptions = {}): Promise<string[]> {
  const connections = new Connections(config, options);
  const unreached = await Promise.all(
    generatorEntries(config).map((entry) =>
      connections.generator(entry).then(
        async (generator) => (await switchOff([generator])).map(({ label }) => label),
        () => [entry.label],
      ),
    ),
  );
  await connections.close();
  return unreached.flat();
}
