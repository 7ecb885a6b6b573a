import { expect, test } from 'vitest';
import { correctableFields, correctImport } from './correction';
import { lopsided, patternOf, steps, tableOf } from './testing/model';

const guessed = patternOf('a', lopsided, { frequencyHz: 5e9, assumptions: ['The frequency is a guess.', 'Other.'] });

test('a corrected frequency replaces the guess and its note, and shares the data', () => {
  const corrected = correctImport(guessed, { frequencyHz: 5e6, name: undefined });
  expect(corrected).toMatchObject({ name: 'a', frequencyHz: 5e6, assumptions: ['Other.'] });
  expect(corrected.kind === 'pattern' && corrected.grid.values).toBe(guessed.grid.values);
  expect(guessed.assumptions).toHaveLength(2);
});

test('null clears a value, a new port gets a number, and a field of another kind is ignored', () => {
  const corrected = correctImport(guessed, { frequencyHz: null, role: 'port', spacingM: 1 });
  expect(corrected).toMatchObject({ role: 'port', port: 1 });
  expect(Object.keys(corrected).filter((key) => ['frequencyHz', 'spacingM'].includes(key))).toEqual([]);
});

test('only what means something is offered', () => {
  const cut = patternOf('b', lopsided, { role: 'port', port: 1 }, [90]);
  const sweep = tableOf('c', steps(0, 350, 10), () => 0, { axis: 'phase-step' });
  const offered = ['port', 'positionPhase', 'plane', 'spacingM'];
  expect(
    [guessed, cut, sweep].map((item) => correctableFields(item).filter((field) => offered.includes(field))),
  ).toEqual([[], ['port', 'positionPhase', 'plane'], ['spacingM']]);
});
