import { expect, test } from 'vitest';
import { numberText, parseNumber } from './number-text';

test.each([
  ['2.45', 2.45e9],
  [' 2,45 ', 2.45e9],
  ['−1e-3', -1e6],
  ['0', 0],
  ['', undefined],
  ['2,450', Number.NaN],
  ['0x10', Number.NaN],
  ['2.4.5', Number.NaN],
])('"%s" GHz is %s Hz', (text, frequencyHz) => {
  expect(parseNumber(text, 1e9)).toBe(frequencyHz);
});

test('a scaled value shows no rounding noise', () => {
  expect(numberText(0.0611, 1e-3)).toBe('61.1');
});
