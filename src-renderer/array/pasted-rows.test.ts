import { expect, test } from 'vitest';
import { parseRows } from './pasted-rows';

const elements = [
  { xM: -0.0305, yM: 0, zM: 0, amplitude: 1, phaseDeg: 0 },
  { xM: 0.0305, yM: 0, zM: 0.002, amplitude: 0.5, phaseDeg: 90 },
];

test.each([
  'x (mm)\ty\tz\r\n-30.5\t0\t0\r\n\r\n30.5\t0\t2\t0.5\t90\r\n',
  '-30,5;0;0\n30,5;0;2;0,5;90',
  '-30.5,0,0\n30.5,0,2,0.5,90',
  '  -30.5   0 0\n   30.5   0 2 0.5 90',
])('reads %j', (text) => {
  expect(parseRows(text)).toEqual({ elements });
});

test('a bad row is named by its line', () => {
  expect(parseRows('0 0 0\n\n1 two 3').issue).toMatch(/^line 3 /);
  expect(parseRows('0 0 0\n1 2').issue).toMatch(/^line 2 /);
});
