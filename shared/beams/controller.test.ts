import { expect, test } from 'vitest';
import { controllerProfile, EXAMPLE_CONTROLLER, parseValues } from './controller';

test.each([
  ['0 to 3', [0, 1, 2, 3]],
  ['0 to 0.3 by 0.1', [0, 0.1, 0.2, 0.3]],
  ['2..-1', [2, 1, 0, -1]],
  ['1.5, 3, 12', [1.5, 3, 12]],
  ['00, 0F, 10', ['00', '0F', '10']],
])('the values “%s” are read', (text, values) => expect(parseValues(text, 'values')).toEqual(values));

test.each([
  [{}, { unit: 'code', stepDeg: 5.625 }],
  [
    { phaseValues: '-180 to 175 by 5', meaning: 'degrees' },
    { unit: 'deg', stepDeg: 5, minDeg: -180, maxDeg: 175 },
  ],
  [
    { phaseValues: 'A, B', meaning: 'other' },
    { unit: 'state', values: ['A', 'B'] },
  ],
] as const)('%j gives its phase setting', (changes, phase) => {
  expect(controllerProfile({ ...EXAMPLE_CONTROLLER, ...changes })).toMatchObject({ id: 'my-controller', phase });
});

test.each([
  [{ phaseValues: 'many' }, /phase values cannot be read/],
  [{ phaseValues: '0 to 5 by 0' }, /must be 2 to 4096/],
  [{ phaseValues: '1 to 64' }, /count up from 0/],
  [{ phaseValues: '0 to 90', meaning: 'degrees' }, /full turn/],
  [{ phaseCommand: 'PH {value}' }, /must contain \{channel\}/],
  [{ gainCommand: 'G {channel} {value}', gainValues: '0, 2, 4' }, /count in ones/],
] as const)('%j is refused with its cause', (changes, cause) => {
  expect(() => controllerProfile({ ...EXAMPLE_CONTROLLER, ...changes })).toThrow(cause);
});
