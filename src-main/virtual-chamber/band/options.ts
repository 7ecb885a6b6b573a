import type { VirtualBenchName } from '../../../shared/plan/schema';
import type { ModelOptions } from '../physics/options';

/** The ordinary physics of a bench with a network analyzer. Phases are those at the plan's frequency. */
export interface BandConditions {
  /** The complex noise of each point is this far below one element, rms, whatever the level and bandwidth. */
  readonly signalToNoiseDb?: number;
  /** A reflection from a wall, against the direct path. */
  readonly echoDb?: number;
  /** How much later it arrives; by default 6 ns. */
  readonly echoDelayNs?: number;
  /** What passes from cable to cable, past the array and the horn, against one element. */
  readonly leakageDb?: number;
  /** A joint differs by this much each time that it is made, rms, and by 0.02 dB for each degree. */
  readonly repeatabilityDeg?: number;
  /** The analyzer's cables lengthen steadily, so every reading lags by this much more. */
  readonly cableDriftDegPerMin?: number;
}

/** The sizes come from first principles, not from measured benches. */
export const BAND_BENCHES: Record<VirtualBenchName, BandConditions> = {
  quiet: { signalToNoiseDb: 60 },
  ordinary: { signalToNoiseDb: 50, repeatabilityDeg: 0.5, cableDriftDegPerMin: 0.1 },
  'good-lab': { signalToNoiseDb: 55, repeatabilityDeg: 0.3, cableDriftDegPerMin: 0.05, echoDb: -40, leakageDb: -60 },
  'rough-lab': { signalToNoiseDb: 35, repeatabilityDeg: 2, cableDriftDegPerMin: 0.5, echoDb: -25, leakageDb: -40 },
};

export interface BandOptions
  extends BandConditions,
    Pick<ModelOptions, 'plan' | 'seed' | 'timing' | 'pace' | 'elementErrors' | 'flaws'> {
  /**
   * Makes each element's feed longer by exactly this, so it also lags by 360°·f·τ on top of `elementErrors`. With
   * either option, the elements are otherwise ideal.
   */
  readonly elementDelaysPs?: readonly number[];
}
