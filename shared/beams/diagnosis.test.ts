import { expect, test } from 'vitest';
import { fromPolar } from '../math/complex';
import { seededRandom } from '../math/random';
import { range } from '../math/range';
import { sum } from '../math/statistics';
import { degToRad } from '../math/units';
import { diagnoseStates } from './diagnosis';
import { tableOf } from './states';

const BOARDS = 40;
const CODES = range(64);
const bitOf = (code: number, bit: number): number => (code >> bit) & 1;

/** Eight 6-bit channels whose states are 5° and 0.5 dB out, by their bits, and are read with that much noise. */
function faultsOf(seed: number, noise: number, wired = (code: number, _channel: number) => code) {
  const { normal } = seededRandom(seed);
  const channels = range(8).map((n) => {
    const errors = range(6).map(() => ({ deg: 4.1 * normal(), neper: 0.047 * normal() }));
    const weights = CODES.map((sent) => {
      const code = wired(sent, n + 1);
      const part = (name: 'deg' | 'neper') => sum(errors.map((error, bit) => error[name] * (bitOf(code, bit) - 0.5)));
      return fromPolar(
        Math.exp(part('neper') + noise * normal()),
        degToRad(5.625 * code + part('deg')) + noise * normal(),
      );
    });
    return { phase: tableOf({ values: CODES, nominal: CODES.map((code) => 5.625 * code) }, 'measured', [], [weights]) };
  });
  return diagnoseStates({ channels, tableSigma: noise, sweepSigma: noise }, 1e9).faults;
}

const shareOfBoards = (found: (seed: number) => boolean): number => range(BOARDS).filter(found).length / BOARDS;

test.each([0.001, 0.01])('with noise of %f, a sound board is seldom blamed and a faulty bit is named', (noise) => {
  const names = (fault: object, wired: (code: number) => number) => (seed: number) =>
    faultsOf(seed, noise, (code, channel) => (channel === 2 ? wired(code) : code)).some(
      (found) => JSON.stringify(found) === JSON.stringify(fault),
    );
  const stuck = (bit: number) =>
    names({ kind: 'stuck-bit', channel: 2, bit, nominalDeg: 5.625 * 2 ** bit }, (code) => code | (1 << bit));
  const swapped = names({ kind: 'swapped-bits', channel: 2, bits: [2, 3] }, (code) =>
    bitOf(code, 2) === bitOf(code, 3) ? code : code ^ 12,
  );
  expect(shareOfBoards((seed) => faultsOf(seed, noise).length > 0)).toBeLessThanOrEqual(0.05);
  expect(shareOfBoards(stuck(0))).toBeGreaterThanOrEqual(0.85);
  expect(shareOfBoards(stuck(3))).toBe(1);
  expect(shareOfBoards(swapped)).toBeGreaterThanOrEqual(0.95);
});
