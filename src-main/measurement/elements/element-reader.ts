import { timeDomainOf, withNoise } from '../../../shared/band/analysis';
import type { NoisyTrace } from '../../../shared/band/likeness';
import type { TimeDomain } from '../../../shared/band/time-domain';
import { traceOf } from '../../../shared/band/trace';
import type { Spectrum } from '../../../shared/session/records';
import type { Reading, Rig } from '../rig/rig';

export interface ElementReading extends NoisyTrace {
  readonly reading: Reading;
}

/** Reads one element at a time, on a bench whose sweep has been set. Elements count from 0. */
export class ElementReader {
  private readonly time?: TimeDomain;

  constructor(readonly rig: Rig) {
    this.time = timeDomainOf(Float64Array.from(rig.frequenciesHz));
  }

  get driven(): number[] {
    return this.rig.channels.map(({ index }) => index);
  }

  noisy(spectrum: Spectrum): NoisyTrace {
    return withNoise(traceOf(spectrum), this.time);
  }

  async read(element: number): Promise<ElementReading> {
    const { rig } = this;
    await rig.setRf((channel) => rig.channels[channel].index === element);
    const reading = await rig.read(rig.channels.map(() => 0));
    const { powersDbm, phasesDeg = [] } = reading.value;
    return { reading, ...withNoise(traceOf({ powersDbm, phasesDeg }), this.time) };
  }
}
