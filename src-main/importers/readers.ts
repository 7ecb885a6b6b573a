import { cstFarfield } from './formats/cst-farfield';
import { Refusal } from './refusal';
import type { Reader, Source } from './source';

const READERS: readonly Reader[] = [cstFarfield];

export function readerFor(source: Source): Reader {
  const reader = READERS.find((candidate) => candidate.recognises(source));
  if (!reader) throw new Refusal('is in no format that is read.');
  return reader;
}
