import { expect, test } from 'vitest';
import { type ChannelSetting, weightsAt } from '../../../shared/beams/states';
import {
  add,
  argumentRad,
  type Complex,
  complexSum,
  divide,
  fromPolar,
  magnitude,
  multiply,
  subtract,
} from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { maxOf } from '../../../shared/math/statistics';
import { degToRad, fieldToDb, radToDeg } from '../../../shared/math/units';
import { referencePlan } from '../../../shared/plan/plan';
import type { RunHooks } from '../context';
import { Rig } from '../rig/rig';
import { measureStates } from './measure-states';
import { StateReader } from './reader';

const NOMINAL_DEG = range(16).map((state) => 22.5 * state);
/** Even steps, and a fifth as much that passes the shifter in every state. No shape could tell that from a constant. */
const SHAPE = NOMINAL_DEG.map((deg) => add(fromPolar(1, degToRad(deg)), { re: 0.2, im: 0 }));
const RESPONSES = [fromPolar(1, 0.3), fromPolar(0.8, 2), fromPolar(1.1, -2.5), fromPolar(0.9, 1)];

/** A board with no noise, whose channels can each be switched off. `burst` is the reading that interference spoils. */
function readerOf(withPhases: boolean, burst?: number): StateReader {
  let settings: readonly (ChannelSetting | null)[] = [];
  let readings = 0;
  const beamformer = {
    channels: RESPONSES.map(() => ({ phase: { values: range(16), nominal: NOMINAL_DEG } })),
    async load(wanted: typeof settings) {
      settings = wanted;
    },
  };
  const receiver = {
    async read() {
      const sum = complexSum(
        settings.flatMap((setting, n) => (setting ? [multiply(RESPONSES[n], SHAPE[setting.phase])] : [])),
      );
      const powerDbm = fieldToDb(magnitude(sum)) + (readings++ === burst ? 10 : 0);
      return { powersDbm: [powerDbm], phasesDeg: withPhases ? [radToDeg(argumentRad(sum))] : undefined };
    },
  };
  const elements = RESPONSES.map(() => ({ label: 'channel', setsLevel: false, switchesRf: true, phaseStepDeg: 22.5 }));
  const bench = { array: { elements, beamformer }, receiver, networkAnalyzer: withPhases ? receiver : undefined };
  const hooks = {
    signal: new AbortController().signal,
    nowS: () => readings,
    record() {},
    progress() {},
    waitWhilePaused: async () => false,
  };
  return new StateReader(
    new Rig(bench as unknown as Rig['bench'], referencePlan(), hooks as unknown as RunHooks),
    beamformer,
  );
}

test.each([
  ['phases', true, undefined],
  ['powers', false, undefined],
  ['powers and a burst', false, 20],
])('channels that can be switched off give their whole weights, from %s', async (_, withPhases, burst) => {
  const { channels } = await measureStates(readerOf(withPhases, burst));
  const againstFirst = (weights: readonly Complex[]): Complex[] => weights.map((weight) => divide(weight, weights[0]));
  for (const { phase } of channels) {
    const [found, wanted] = [weightsAt(phase, 2.45e9), SHAPE].map(againstFirst);
    expect(maxOf(found.map((weight, state) => magnitude(subtract(weight, wanted[state]))))).toBeLessThan(0.002);
  }
});
