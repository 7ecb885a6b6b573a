import { Matrix, solve } from 'ml-matrix';
import { type Complex, fromPolar } from '../../../shared/math/complex';
import type { Sample } from './estimate';

/**
 * Each channel's response wₙ from readings that have a phase. They are linear in the responses,
 * y = Σ wₙ·exp(jφₙ), so this is ordinary least squares, with no false minima.
 */
export function solveComplex(samples: readonly Pick<Sample, 'phasesRad' | 'field' | 'receivedRad'>[]): Complex[] {
  const rows = samples.flatMap(({ phasesRad }) => {
    const weights = phasesRad.map((phaseRad) => fromPolar(phaseRad === null ? 0 : 1, phaseRad ?? 0));
    return [weights.flatMap(({ re, im }) => [re, -im]), weights.flatMap(({ re, im }) => [im, re])];
  });
  const values = samples.map(({ field, receivedRad = 0 }) => fromPolar(field, receivedRad));
  const parts = solve(new Matrix(rows), Matrix.columnVector(values.flatMap(({ re, im }) => [re, im])));
  return samples[0].phasesRad.map((_, n) => ({ re: parts.get(2 * n, 0), im: parts.get(2 * n + 1, 0) }));
}
