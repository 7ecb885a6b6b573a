import { expect, test } from 'vitest';
import { seededRandom } from '../../../shared/math/random';
import { range } from '../../../shared/math/range';
import { mean, sum } from '../../../shared/math/statistics';
import { HadamardPatterns } from './hadamard';

test.each([2, 4, 8, 9, 16, 17, 25, 64, 256])(
  'the patterns give %i responses exactly, whatever leaks past them',
  (count) => {
    const patterns = new HadamardPatterns(count);
    const responses = range(count).map((n) => [Math.cos(n), 2 * Math.sin(3 * n)]);
    const readings = patterns.signs.map((signs) =>
      Float64Array.from([0, 1], (part) => 5 - part + sum(signs.map((sign, n) => sign * responses[n][part]))),
    );
    const { coefficients, noisePowers } = patterns.solve(readings);
    expect(coefficients.map((trace) => [...trace])).toEqual(
      responses.map((parts) => parts.map((part) => expect.closeTo(part, 9))),
    );
    expect(noisePowers[0]).toBeCloseTo(0, 12);
    expect(readings.length).toBeLessThanOrEqual(1.1 * count + 6);
  },
);

test('the spare columns tell the noise, and a response has the share of it that is stated', () => {
  const [patterns, random] = [new HadamardPatterns(16), seededRandom(1)];
  const { coefficients, noisePowers } = patterns.solve(
    patterns.signs.map(() => new Float64Array(4000).map(random.normal)),
  );
  expect(mean(noisePowers)).toBeCloseTo(2, 0.7);
  const variance = mean(coefficients.flatMap((trace) => [...trace].map((part) => part ** 2)));
  expect(variance / patterns.noiseShare).toBeCloseTo(1, 1);
});
