import { powerAt, type Trace, valueAt } from '../../../shared/band/trace';
import { unitWeights } from '../../../shared/beams/states';
import { type Complex, complexMean, complexSum, multiply, scale } from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { mean } from '../../../shared/math/statistics';
import type { StateReader } from './reader';
import { pooledNoise, traceOfReading } from './responses';
import { type Stepped, statesSummingTo, stepsOf } from './settings';

/**
 * Steps one channel at a time, with a network analyzer. The others are held so that they cancel, as far as `rough`
 * responses allow, since drift and jitter are a share of the whole reading.
 */
export async function stepWithPhases(reader: StateReader, rough?: readonly Complex[]): Promise<Stepped> {
  const { rig, lists } = reader;
  const weights = lists.map(({ phase }, i) =>
    unitWeights(phase.nominal ?? [0]).map((weight) => multiply(weight, rough?.[i] ?? { re: 0, im: 0 })),
  );
  const channels: { held: number[]; traces: Trace[]; change: Trace }[] = [];
  for (const [i, list] of lists.entries()) {
    const held = statesSummingTo(weights, i, { re: 0, im: 0 });
    const steps = stepsOf(list, rig.channels[i].switchesRf);
    // The first step is read again at the end, which shows the noise and the drift.
    const all = [...steps, steps[0]].map((step) => held.map((phase, other) => (other === i ? step : { phase })));
    const stage = `Measuring the states of channel ${i + 1} of ${lists.length}`;
    const traces = (await reader.readEach(all, stage)).map(traceOfReading);
    const change = traces[steps.length].map((part, at) => part - traces[0][at]);
    channels.push({ held, traces: traces.slice(0, -1), change });
  }
  const noisePowers = range(rig.frequenciesHz.length).map((k) =>
    mean(channels.map(({ change }) => powerAt(change, k) / 2)),
  );
  return {
    sigma: pooledNoise(noisePowers, rig.centre, lists.length),
    stepsAt(k) {
      const values = channels.map(({ traces }) => traces.map((trace) => valueAt(trace, k)));
      const rests = channels.map(({ held }, i) =>
        complexSum(held.flatMap((phase, other) => (other === i ? [] : [values[other][phase]]))),
      );
      return { values, rest: scale(complexMean(rests), -1) };
    },
  };
}
