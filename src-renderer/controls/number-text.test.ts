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

test.each([
  ['5800 MHz', 'GHz', 5.8],
  ['5,8ghz', 'GHz', 5.8],
  ['2,450 MHz', 'GHz', Number.NaN],
  ['26 mm', 'GHz', Number.NaN],
  ['26 mm', 'm', 0.026],
  ['1 in', 'mm', 25.4],
  ['3 m', 'mm', 3000],
  ['100 mW', 'dBm', 20],
  ['−10 dBm', 'dBm', -10],
  ['3 dB', 'dBm', Number.NaN],
  ['0.5 s', 'ms', 500],
  ['30°', '°', 30],
  ['8 mm', '', Number.NaN],
])('"%s" in a field of "%s" is %s', (text, unit, value) => {
  expect(parseNumber(text, 1, unit)).toBe(value);
});

test('a scaled value shows no rounding noise', () => {
  expect(numberText(0.0611, 1e-3)).toBe('61.1');
});
