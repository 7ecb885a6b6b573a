import FFT from 'fft.js';
import type { Complex } from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { leastBy, median, sum } from '../../../shared/math/statistics';
import { dbToPower } from '../../../shared/math/units';

export const SAMPLE_COUNT = 1024;
export const SAMPLE_RATE_HZ = 30e6;
export const BIN_HZ = SAMPLE_RATE_HZ / SAMPLE_COUNT;

/** The receivers' own offset leaks this many bins from 0 Hz. */
const DC_BINS = 6;
/** Noise never stands this far above its median. */
const PROMINENCE_DB = 15;

/** A flat-top window, so that a tone's level does not depend on where between two bins it lies. */
const FLAT_TOP = [0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368];
const WINDOW = range(SAMPLE_COUNT).map(
  (n) =>
    sum(FLAT_TOP.map((term, k) => term * Math.cos((2 * Math.PI * k * n) / SAMPLE_COUNT))) /
    (FLAT_TOP[0] * SAMPLE_COUNT),
);

const fft = new FFT(SAMPLE_COUNT);

/** One buffer of the Pluto's two receivers. Bins are signed, and a full-scale tone has a magnitude of 1. */
export class Spectrum {
  private readonly receivers: readonly Float64Array[];

  /** I and Q of the first receiver, then of the second, for each sample. */
  constructor(samples: Float64Array) {
    this.receivers = [0, 2].map((offset) => {
      const windowed = Float64Array.from(
        { length: 2 * SAMPLE_COUNT },
        (_, i) => samples[4 * (i >> 1) + offset + (i & 1)] * WINDOW[i >> 1],
      );
      const bins = new Float64Array(2 * SAMPLE_COUNT);
      fft.transform(bins, windowed);
      return bins;
    });
  }

  /** Of the first receiver, then the second. */
  at(bin: number): Complex[] {
    const i = 2 * ((bin + SAMPLE_COUNT) % SAMPLE_COUNT);
    return this.receivers.map((bins) => ({ re: bins[i], im: bins[i + 1] }));
  }

  /** The strongest bin within `reach` of `centre`, if it stands out of the noise. */
  toneNear(centre: number, reach: number): number | undefined {
    const powerAt = (bin: number): number => sum(this.at(bin).map(({ re, im }) => re * re + im * im));
    const around = (middle: number, bins: number): number[] =>
      range(2 * bins + 1)
        .map((k) => middle - bins + k)
        .filter((bin) => Math.abs(bin) > DC_BINS && Math.abs(bin) < SAMPLE_COUNT / 2);
    const peak = leastBy(around(centre, reach), (bin) => -powerAt(bin));
    const floor = median(around(0, SAMPLE_COUNT / 4).map(powerAt));
    return powerAt(peak) > floor * dbToPower(PROMINENCE_DB) ? peak : undefined;
  }
}
