// Traces on evenly spaced frequencies, seen in time. A step of Δf makes time repeat every 1/Δf.
import FFT from 'fft.js';
import { meanStepHz } from './frequencies';
import { powerAt, type Trace } from './trace';

/** Fewer points leave too little empty time to tell the noise from the signal. */
export const LEAST_POINTS = 21;

/** Goes between a band's traces and their impulse responses. */
export class TimeDomain {
  readonly periodS: number;
  readonly stepS: number;
  /** At least twice the points, so that a gate does not mix the band's two ends. */
  readonly size: number;
  private readonly fft: FFT;
  private readonly points: number;
  /** Blackman's, whose side lobes are 58 dB down and so hide no echo that matters. Its sum is 1. */
  private readonly window: Float64Array;

  constructor(frequenciesHz: Float64Array) {
    this.points = frequenciesHz.length;
    this.size = Math.max(1024, 2 ** Math.ceil(Math.log2(2 * this.points)));
    this.fft = new FFT(this.size);
    this.periodS = 1 / meanStepHz(frequenciesHz);
    this.stepS = this.periodS / this.size;
    const shape = frequenciesHz.map((_, k) => {
      const turnRad = (2 * Math.PI * (k + 1)) / (this.points + 1);
      return 0.42 - 0.5 * Math.cos(turnRad) + 0.08 * Math.cos(2 * turnRad);
    });
    const total = shape.reduce((a, b) => a + b);
    this.window = shape.map((weight) => weight / total);
  }

  /** From `fromS` to `toS` by the shorter way round. */
  between(fromS: number, toS: number): number {
    return toS - fromS - this.periodS * Math.round((toS - fromS) / this.periodS);
  }

  /** |h(t)|², scaled so that a lone path peaks at its own power. */
  impulsePowers(trace: Trace): Float64Array {
    const response = this.toTime(trace.map((part, i) => part * this.window[i >> 1] * this.size));
    return new Float64Array(this.size).map((_, i) => powerAt(response, i));
  }

  /** The noise power of one point of the trace. Most of the time holds nothing else, and its median is ln 2 of its mean. */
  noisePower(impulsePowers: Float64Array): number {
    const sorted = impulsePowers.slice().sort();
    return sorted[this.size >> 1] / Math.LN2 / this.noiseGain;
  }

  /** The share of one point's noise power that shows in the impulse response. */
  get noiseGain(): number {
    return this.window.reduce((total, weight) => total + weight * weight, 0);
  }

  /** The trace whose impulse response is that of `trace` times `weights`. */
  weighted(trace: Trace, weights: Float64Array): Trace {
    const response = this.toTime(trace);
    for (let i = 0; i < response.length; i++) response[i] *= weights[i >> 1];
    const result = new Float64Array(2 * this.size);
    this.fft.transform(result, response);
    return result.slice(0, 2 * this.points);
  }

  private toTime(trace: Trace): Float64Array {
    const [padded, response] = [new Float64Array(2 * this.size), new Float64Array(2 * this.size)];
    padded.set(trace);
    this.fft.inverseTransform(response, padded);
    return response;
  }
}

export const peakIndex = (powers: Float64Array): number => powers.indexOf(powers.reduce((a, b) => Math.max(a, b)));
