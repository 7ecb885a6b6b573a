import type { VirtualBenchName } from '../../../shared/plan/schema';

/** The ordinary physics of a sound bench. Whatever is left out is absent, but for the first three. */
export interface Conditions {
  /** The rms error of a strong reading. */
  readonly noiseDb?: number;
  /** From the array's peak down to the noise floor. `noiseFloorDbm` overrides it. */
  readonly rangeDb?: number;
  /** A number gives each generator a seeded steady rate within ± that; a list gives the exact rates. */
  readonly driftDegPerReading?: number | readonly number[];
  /** The same, by the chamber's clock. */
  readonly driftDegPerMin?: number | readonly number[];
  /** Each generator's random walk, rms after a minute. */
  readonly walkDegPerRootMin?: number;
  /** Each generator follows the room's ten-minute cycle, by a seeded amplitude within ± this. */
  readonly airConditioningDeg?: number;
  /** Each generator's phase differs at every reading by this much, rms. */
  readonly jitterDeg?: number;
  /** A generator's level varies with its set phase within ± this: I/Q imbalance and carrier leak. */
  readonly levelRippleDb?: number;
  /** At that time, one generator's level steps, or else the receiver's gain. */
  readonly levelStep?: { readonly atS: number; readonly sizeDb: number; readonly generator?: number };
  /** The receiver's error varies with level within ± this, over each 10 dB stage of its log amplifier. */
  readonly logRippleDb?: number;
  readonly markerStepDb?: number;
  /** A signal from outside reaches the horn in that share of the sweeps. */
  readonly bursts?: { readonly share: number; readonly belowPeakDb: number };
  /** What reaches the receiver from each generator past its cable and element, against what that element gives. */
  readonly leakageDb?: number;
  /** A reflection that leaves the array in a seeded direction, against the direct path. */
  readonly echoDb?: number;
  /** Between neighbours. The coupled wave comes back from the neighbour's generator and is radiated there. */
  readonly couplingDb?: number;
}

const ORDINARY = { noiseDb: 0.1, jitterDeg: 1, walkDegPerRootMin: 1, driftDegPerMin: 1, driftDegPerReading: 0 };

/** The sizes come from first principles, not from measured benches. */
export const NAMED_BENCHES: Record<VirtualBenchName, Conditions> = {
  quiet: {},
  ordinary: ORDINARY,
  'good-lab': {
    ...ORDINARY,
    jitterDeg: 0.5,
    airConditioningDeg: 3,
    levelRippleDb: 0.05,
    logRippleDb: 0.1,
    leakageDb: -40,
    echoDb: -40,
    couplingDb: -20,
    rangeDb: 52,
  },
  'rough-lab': {
    noiseDb: 0.2,
    jitterDeg: 2,
    walkDegPerRootMin: 3,
    driftDegPerMin: 3,
    driftDegPerReading: 0,
    airConditioningDeg: 8,
    levelRippleDb: 0.2,
    markerStepDb: 0.17,
    logRippleDb: 0.3,
    leakageDb: -30,
    echoDb: -30,
    couplingDb: -15,
    rangeDb: 42,
    bursts: { share: 0.05, belowPeakDb: 27 },
  },
};

export const overridden = <T extends object>(preset: T, given: T): T => ({
  ...preset,
  ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
});
