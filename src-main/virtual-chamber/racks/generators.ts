import type { GeneratorBench } from '../../../shared/plan/bench-schema';
import { ChamberModel } from '../physics/model';
import { truthOf } from '../physics/truth';
import { buildRack, type Rack } from '../rack';
import { LEVEL_DBM, openRack } from './open-rack';
import type { ChamberOptions } from './options';

/** Serves a rack whose receiver reads power. */
export async function openPowerRack(rack: Rack, model: ChamberModel, options: ChamberOptions) {
  const { entry, channels, adapter, running } = await openRack(rack, model, options);
  const bench: GeneratorBench = {
    generators: channels.map((channel) => ({ ...channel, levelDbm: LEVEL_DBM })),
    receiver: entry(rack.receiver),
    ...(rack.source && { source: { ...entry(rack.source), levelDbm: LEVEL_DBM } }),
    ...adapter,
  };
  return { bench, running };
}

export async function startGenerators(options: ChamberOptions) {
  const model = new ChamberModel(options);
  const { bench, running } = await openPowerRack(buildRack(model, options.models), model, options);
  return { ...running(bench, truthOf(model)), model };
}
