import type { Cabling } from '../../../shared/bench/cabling';
import { MAX_GENERATORS } from '../../../shared/limits';
import { LabError } from '../../../shared/problem';

/** Each option that is a list needs an entry for every element. */
export function checkCounts(options: Record<string, number | readonly unknown[] | undefined>, count: number): void {
  if (count > MAX_GENERATORS) {
    throw new LabError(
      `The virtual chamber has at most ${MAX_GENERATORS} generators or channels, but the array has ${count} elements.`,
      'Measure a smaller array.',
    );
  }
  for (const [name, list] of Object.entries(options)) {
    if (typeof list === 'object' && list.length !== count) {
      throw new LabError(`${name} has ${list.length} entries, but the array has ${count} elements.`, 'Give one each.');
    }
  }
}

export function checkElements(numbers: readonly number[], count: number, noun = 'element'): void {
  const missing = numbers.find((number) => !(Number.isInteger(number) && number >= 1 && number <= count));
  if (missing !== undefined) throw new LabError(`There is no ${noun} ${missing}.`, `Choose from 1 to ${count}.`);
}

export function checkCabling(cabling: Cabling, count: number): void {
  const cables =
    cabling.kind === 'combiner'
      ? [cabling.inputA, cabling.inputB]
      : [cabling.kind === 'array' ? (cabling.adapterOn ?? 1) : cabling.element];
  checkElements(cables, count, 'element' in cabling ? 'element' : 'cable');
  if (cables[0] === cables[1]) {
    throw new LabError(`Cable ${cables[0]} cannot be on both of the combiner's inputs.`, 'Choose two cables.');
  }
}
