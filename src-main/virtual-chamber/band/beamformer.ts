import type { Direction } from '../../../shared/array/geometry';
import type { Complex } from '../../../shared/math/complex';
import type { BandModel } from './model';
import type { Codes, Shifter } from './shifters';
import { type BandTruth, bandTruth } from './truth';

/** A shifter behind each element, and the codes that they now have. */
export class Beamformer {
  codes: readonly Codes[] = [];

  constructor(
    readonly model: BandModel,
    readonly shifters: readonly Shifter[],
    initial: Codes = { phase: 0, gain: 0 },
  ) {
    this.apply(new Map(shifters.map((_, n) => [n, initial])));
  }

  /** By the elements' indexes. They change together. */
  apply(changes: ReadonlyMap<number, Codes>): void {
    const codes = this.shifters.map((_, n) => changes.get(n) ?? this.codes[n]);
    this.codes = codes;
    this.model.feed((n, frequencyHz) => this.shifters[n](codes[n], frequencyHz));
  }
}

export interface BeamformerTruth extends BandTruth {
  /** A channel's own weight, without its element's response. Channels count from 1. */
  weight(channel: number, codes: Codes, frequencyHz?: number): Complex;
  /** The fields that these codes really make, not normalised. */
  fieldsOf(codes: readonly Codes[], directions: readonly Direction[], frequencyHz?: number): number[];
  /** What is latched at this moment. */
  codes(): readonly Codes[];
}

export function beamformerTruth(beamformer: Beamformer): BeamformerTruth {
  const { model, shifters } = beamformer;
  const truth = bandTruth(model);
  const weight: BeamformerTruth['weight'] = (channel, codes, frequencyHz = model.frequencyHz) =>
    shifters[channel - 1](codes, frequencyHz);
  return {
    ...truth,
    weight,
    fieldsOf(codes, directions, frequencyHz) {
      const weights = codes.map((each, n) => weight(n + 1, each, frequencyHz));
      return truth.fields(weights, directions, frequencyHz);
    },
    codes: () => beamformer.codes,
  };
}
