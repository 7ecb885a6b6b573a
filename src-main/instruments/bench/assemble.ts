import type { GeneratorBench } from '../../../shared/plan/bench-schema';
import type { Bench, Receiver } from '../bench-types';
import { type Generator, onEach } from '../instrument';
import { ChannelArray } from './channel-array';
import { GeneratorSource } from './generator-source';
import { Output } from './output';

export interface Instruments {
  /** In element order. */
  readonly generators: readonly Generator[];
  readonly source?: Generator;
  readonly receiver: Receiver;
}

/** Gives each instrument its part: source, array control or receiver. */
export function assembleBench(
  { generators, source, receiver }: Instruments,
  config: Pick<GeneratorBench, 'generators' | 'source'>,
): Pick<Bench, 'source' | 'array' | 'receiver' | 'snapshot'> {
  const elements = generators.map((generator, n) => new Output(generator, config.generators[n].levelDbm));
  const feed = source && config.source ? [new Output(source, config.source.levelDbm)] : [];
  const outputs = [...elements, ...feed];
  return {
    source: new GeneratorSource(outputs),
    array: new ChannelArray(elements, feed),
    receiver,
    snapshot: () => onEach([...outputs.map(({ generator }) => generator), receiver], (each) => each.snapshot()),
  };
}
