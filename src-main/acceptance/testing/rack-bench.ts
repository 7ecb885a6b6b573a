import { onTestFinished } from 'vitest';
import { outputsOf } from '../../../shared/bench/rf';
import type { GeneratorBench } from '../../../shared/plan/bench-schema';
import { Connections } from '../../instruments/connections';
import { type LinkKind, serveRack } from '../../virtual-chamber/links/serve';
import type { ModelOptions } from '../../virtual-chamber/physics/options';
import type { GeneratorModel, ReceiverModel, Unit } from '../../virtual-chamber/rack';
import { conversation } from '../../virtual-chamber/testing/conversation';

export const FREQUENCY_HZ = 2.45e9;

/** How one instrument's firmware differs from its emulator. */
export interface Firmware {
  /** Commands and queries that it passes over, with no reply and no error. */
  readonly ignores?: RegExp;
  /** Commands and queries that it takes for unknown headers. */
  readonly refuses?: RegExp;
  readonly rewrites?: (reply: string) => string;
}

export function install({ station: { device } }: Unit, { ignores, refuses, rewrites }: Firmware): void {
  const { execute } = device;
  device.execute = async (message) => {
    const parts = message.split(';').filter((part) => !ignores?.test(part));
    const reply = await execute(parts.map((part) => (refuses?.test(part) ? ':UNKNOWN' : part)).join(';'));
    return reply && rewrites ? rewrites(reply) : reply;
  };
}

interface RackBenchOptions {
  readonly generator?: GeneratorModel;
  readonly receiver?: ReceiverModel;
  readonly link?: LinkKind;
  readonly timeoutMs?: number;
  readonly chamber?: Partial<ModelOptions>;
}

/** One generator and the receiver of the ideal chamber, where −10 dBm reads −50 dBm, with their front panels. */
export async function rackBench(options: RackBenchOptions) {
  const { generator = 'keysight', receiver, link = 'socket', timeoutMs = 500 } = options;
  const { model, rack, ...panels } = conversation({ generators: [generator], receiver }, options.chamber);
  const units = { generator: rack.generators[0].unit, receiver: rack.receiver };
  const served = await serveRack([units.generator, units.receiver], link, false);
  onTestFinished(served.close);
  const config: GeneratorBench = {
    generators: [{ resource: served.resources[0], profile: units.generator.profile, levelDbm: -10, timeoutMs }],
    receiver: { resource: served.resources[1], profile: units.receiver.profile, timeoutMs },
    gpibAdapter: served.gpibAdapter,
  };
  const connect = (bench: GeneratorBench): Connections => {
    const connections = Connections.toBench(bench, {});
    onTestFinished(() => connections.close());
    return connections;
  };
  return {
    config,
    units,
    output: model.outputs[0],
    panels: { generator: panels.generators[0], receiver: panels.receiver },
    /** With RF on. */
    async generator(changes: Partial<GeneratorBench> = {}, frequencyHz = FREQUENCY_HZ) {
      const bench = { ...config, ...changes };
      const driver = await connect(bench).generator(outputsOf(bench)[0]);
      await driver.prepare(frequencyHz, bench.generators[0].levelDbm);
      await driver.setRf(true);
      return driver;
    },
    /** Tuned, with the generator's RF switched on at its panel. */
    async receiver(changes: Partial<GeneratorBench['receiver']> = {}, frequencyHz = FREQUENCY_HZ) {
      const bench = { ...config, receiver: { ...config.receiver, ...changes } };
      model.outputs[0].set({ rfOn: true });
      const driver = await connect(bench).receiver(bench.receiver);
      await driver.tune([frequencyHz]);
      return driver;
    },
  };
}
