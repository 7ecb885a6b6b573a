import type { Cabling } from '../../../shared/bench/cabling';
import type { InstrumentSnapshot } from '../../../shared/bench/status';
import { wrap360 } from '../../../shared/math/units';
import { LabError } from '../../../shared/problem';
import {
  type Bench,
  type Generator,
  type Instrument,
  InstrumentFault,
  type Receiver,
} from '../../instruments/bench-types';
import { ChamberModel } from '../physics/model';
import type { ModelOptions } from '../physics/options';
import type { Output } from '../physics/output';
import { type Truth, truthOf } from '../physics/truth';

const MAX_LEVEL_DBM = 20;

export interface DirectBenchOptions extends Omit<ModelOptions, 'timing'> {
  /** Phases are rounded to this; by default 0.01°. */
  readonly phaseStepDeg?: number;
}

export interface DirectBench {
  readonly bench: Bench;
  readonly truth: Truth;
  /** For upsetting a run: `model.outputs[2].losePhase()`, or `.coherent = false` for a lost lock. */
  readonly model: ChamberModel;
  connect(cabling: Cabling): void;
}

function instrument(label: string): Instrument {
  const snapshot: InstrumentSnapshot = {
    label,
    resource: `direct:${label}`,
    identity: 'Array Factor Lab,Direct,VIRTUAL,1',
    profile: 'direct',
    model: 'Direct model',
    lock: 'locked',
    settings: [],
  };
  return { label, snapshot: async () => snapshot, recover: async () => ({ phaseLost: false }) };
}

function directGenerator(output: Output, label: string, phaseStepDeg: number): Generator {
  const assertLocked = async (): Promise<void> => {
    if (!output.coherent) throw new InstrumentFault(label, 'unlocked', `${label} is unlocked.`, 'Check its reference.');
  };
  return {
    ...instrument(label),
    setsLevel: true,
    switchesRf: true,
    phaseStepDeg,
    assertAllowed(_frequencyHz, levelDbm) {
      if (!(levelDbm <= MAX_LEVEL_DBM)) throw new LabError(`${label} cannot give ${levelDbm} dBm.`, 'Lower its level.');
    },
    readState: async () => ({ frequencyHz: output.settings.frequencyHz, rfOn: output.settings.rfOn }),
    prepare: async (frequencyHz, levelDbm) => output.set({ frequencyHz, levelDbm }),
    setLevel: async (levelDbm) => output.set({ levelDbm }),
    setRf: async (rfOn) => output.set({ rfOn }),
    async setPhase(wantedDeg) {
      const phaseDeg = wrap360(Math.round(wantedDeg / phaseStepDeg) * phaseStepDeg);
      output.set({ phaseDeg });
      await assertLocked();
      return phaseDeg;
    },
    assertLocked,
  };
}

function directReceiver(model: ChamberModel): Receiver {
  let centreHz = 0;
  return {
    ...instrument('receiver'),
    assertAllowed() {},
    async prepare(frequencyHz) {
      centreHz = frequencyHz;
    },
    async readPowerDbm() {
      const { powerDbm, overloaded } = model.read({ centreHz, widthHz: 1000, attenuationDb: 10 });
      if (overloaded) throw new InstrumentFault('receiver', 'overload', 'receiver is overloaded.', 'Lower the levels.');
      return powerDbm;
    },
  };
}

/** A bench straight over the chamber's physics, with no drivers or sockets, for tests that need many runs. */
export function directBench(options: DirectBenchOptions): DirectBench {
  const model = new ChamberModel(options, () => 0);
  const generators = model.outputs.map((output, n) =>
    directGenerator(output, `generator ${n + 1}`, options.phaseStepDeg ?? 0.01),
  );
  const receiver = directReceiver(model);
  const bench: Bench = {
    generators,
    receiver,
    snapshot: () => Promise.all([...generators, receiver].map((each) => each.snapshot())),
    async rfOff() {
      for (const output of model.outputs) output.set({ rfOn: false });
      return [];
    },
    async close() {},
  };
  return { bench, model, truth: truthOf(model), connect: (cabling) => model.connect(cabling) };
}
