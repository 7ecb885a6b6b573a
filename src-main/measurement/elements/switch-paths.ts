import { deadBecause, type NoisyTrace } from '../../../shared/band/likeness';
import { spectrumOf } from '../../../shared/band/trace';
import type { Spectrum } from '../../../shared/session/records';
import { RunError } from '../context';
import { readByHand } from './by-hand';
import type { ElementReader } from './element-reader';

export interface SwitchPaths {
  readonly frequenciesHz: readonly number[];
  readonly elements: (Spectrum | null)[];
}

/** Reads each output of the switch with the horn's cable on it, and then has the array connected again. */
export async function measureSwitchPaths(reader: ElementReader): Promise<SwitchPaths> {
  const { hooks, bench, frequenciesHz } = reader.rig;
  const read = new Map<number, NoisyTrace>();
  await readByHand(reader, {
    read,
    withRepeat: false,
    cabling: 'switch-output',
    instruction: (output) => `Put the horn’s cable on output ${output} of the switch, in place of its element.`,
    keep() {},
  });
  for (const [output, own] of read) {
    const dead = deadBecause(own, [...read.values()]);
    if (dead)
      throw new RunError(
        `Output ${output + 1} of the switch ${dead}.`,
        'Check the switch, and measure its paths again.',
      );
  }
  const text = 'Put each element back on its output, and the horn’s cable back on the horn.';
  await hooks.ask({ cabling: { kind: 'array' }, text, step: 1, steps: 1 });
  const traces = bench.array.elements.map((_, n) => read.get(n)?.trace);
  return { frequenciesHz, elements: traces.map((trace) => (trace ? spectrumOf(trace) : null)) };
}
