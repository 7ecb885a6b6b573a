import type { Cabling } from '../../shared/bench/cabling';
import type { GeneratorBench } from '../../shared/plan/bench-schema';
import { LabError } from '../../shared/problem';
import { FAULT_KINDS, type Fault, type FaultKind } from './faults';
import { type LinkKind, serveRack } from './links/serve';
import type { ChamberClock } from './physics/clock';
import { ChamberModel } from './physics/model';
import type { ModelOptions, Timing } from './physics/options';
import { randomStream } from './physics/streams';
import { type Truth, truthOf } from './physics/truth';
import { buildRack, type Models, type Rack, type Unit, unitsOf } from './rack';

/** The app's pace, about 40 ms a reading. */
export const WATCHABLE_TIMING: Timing = { messageMs: 2, settleMs: 10, sweepMs: 24 };

const LEVEL_DBM = -10;

export interface ChamberOptions extends ModelOptions {
  /** By default `socket`. */
  readonly link?: LinkKind;
  /** By default Keysight and R&S generators in turn, and a Keysight analyzer. */
  readonly models?: Models;
  /** Also answer VXI-11's portmapper on port 111, which other programs need. It takes root, and only one can. */
  readonly portmapper?: boolean;
  /** Written into `bench` for every instrument. */
  readonly timeoutMs?: number;
}

export interface Chamber {
  /** How a plan reaches these instruments. */
  readonly bench: GeneratorBench;
  readonly clock: ChamberClock;
  /** These two are for tests only. */
  readonly truth: Truth & { faults(): FaultKind[] };
  readonly model: ChamberModel;
  connect(cabling: Cabling): void;
  inject(fault: Fault): void;
  close(): Promise<void>;
}

function inject(fault: Fault, rack: Rack, chamberSeed: number): void {
  if (fault.kind === 'none') {
    for (const { station } of unitsOf(rack)) station.clearFaults();
    return;
  }
  if (fault.kind === 'random') {
    for (const [index, { station }] of unitsOf(rack).entries()) {
      const kinds = (fault.kinds ?? FAULT_KINDS).filter((kind) => station.supportsFault(kind));
      station.faults.risk({ ...fault, kinds, random: randomStream(fault.seed ?? chamberSeed, 'faults', index) });
    }
    return;
  }
  if (fault.kind === 'stall') {
    rack.receiver.station.device.selfAlignment?.schedule(fault.durationMs, fault.afterReadings);
    return;
  }
  const { on, kind } = fault;
  const [label, unit] = typeof on === 'number' ? [`generator ${on}`, rack.generators[on - 1]?.unit] : [on, rack[on]];
  if (!unit) throw new LabError(`The chamber has no ${label}.`, 'Choose another instrument.');
  if (!unit.station.supportsFault(kind)) {
    throw new LabError(`The chamber's ${label} has no way to report "${kind}".`, 'Choose another fault or model.');
  }
  unit.station.faults.add(fault);
}

/** Starts emulated instruments on loopback or pseudo-terminals, over a model of the plan's array. */
export async function startChamber(options: ChamberOptions): Promise<Chamber> {
  const { link = 'socket', portmapper = false, timeoutMs } = options;
  const model = new ChamberModel(options);
  const rack = buildRack(model, options.models);
  const units = unitsOf(rack);
  const served = await serveRack(units, link, portmapper);
  const entry = (unit: Unit): GeneratorBench['receiver'] => ({
    resource: served.resources[units.indexOf(unit)],
    ...(unit.profile && { profile: unit.profile }),
    ...(timeoutMs !== undefined && { timeoutMs }),
  });
  return {
    bench: {
      generators: rack.generators.map(({ unit, channel }) => ({
        ...entry(unit),
        levelDbm: LEVEL_DBM,
        ...(channel && { channel }),
      })),
      receiver: entry(rack.receiver),
      ...(rack.source && { source: { ...entry(rack.source), levelDbm: LEVEL_DBM } }),
      ...(served.gpibAdapter && { gpibAdapter: served.gpibAdapter }),
    },
    clock: model.clock,
    model,
    truth: { ...truthOf(model), faults: () => units.flatMap(({ station }) => station.injected) },
    connect: (cabling) => model.connect(cabling),
    inject: (fault) => inject(fault, rack, model.seed),
    close: served.close,
  };
}
