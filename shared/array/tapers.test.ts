import { expect, test } from 'vitest';
import { taperWeights } from './tapers';

// From scipy.signal.windows (chebwin, taylor, hamming) and Pascal's triangle.
test.each([
  [{ kind: 'chebyshev', sideLobeDb: -30 }, [0.262216, 0.518747, 0.81196, 1, 1, 0.81196, 0.518747, 0.262216]],
  [{ kind: 'chebyshev', sideLobeDb: 40 }, [0.241081, 0.726406, 1, 0.726406, 0.241081]],
  [{ kind: 'taylor', sideLobeDb: -30, nbar: 4 }, [0.28633, 0.527833, 0.817233, 1, 1, 0.817233, 0.527833, 0.28633]],
  [{ kind: 'hamming' }, [0.087705, 0.436171, 1, 1, 0.436171, 0.087705]],
  [{ kind: 'binomial' }, [1 / 6, 4 / 6, 1, 4 / 6, 1 / 6]],
] as const)('%j', (taper, expected) => {
  expect(taperWeights(taper, expected.length)).toEqual(expected.map((weight) => expect.closeTo(weight, 5)));
});

test('the largest array does not overflow', () => {
  expect(taperWeights({ kind: 'binomial' }, 4096).every(Number.isFinite)).toBe(true);
});
