import { referencePlan } from '../../../shared/plan/plan';
import { ChamberModel } from '../physics/model';
import type { ModelOptions } from '../physics/options';
import { buildRack, type Models, type Unit } from '../rack';

const IDEAL = { gainDb: 0, phaseDeg: 0 };

/** An ideal, aligned and noiseless array, where one element at −10 dBm reads −50 dBm. */
export const IDEAL_CHAMBER = {
  plan: referencePlan(),
  aligned: true,
  noiseDb: 0,
  noiseFloorDbm: -200,
  driftDegPerReading: 0,
  elementErrors: [IDEAL, IDEAL, IDEAL, IDEAL],
} satisfies ModelOptions;

/** Sends one message straight to a device, and resolves to its reply without the final line feed. */
export type Ask = (message: string) => Promise<string | undefined>;

/** The ideal chamber's instruments, with no link in between. */
export function conversation(models: Models = {}, options: Partial<ModelOptions> = {}, nowMs?: () => number) {
  const model = new ChamberModel({ ...IDEAL_CHAMBER, ...options }, nowMs);
  const rack = buildRack(model, models);
  const asker =
    (unit?: Unit): Ask =>
    async (message) =>
      (await unit?.station.device.execute(message))?.replace(/\n$/, '');
  return {
    model,
    rack,
    generators: rack.generators.map(({ unit }) => asker(unit)),
    receiver: asker(rack.receiver),
    source: asker(rack.source),
  };
}
