// Responses from complex readings with every element on (Silverstein, IEEE Trans. Signal Processing 45, 1997).
import { type Trace, traceFrom } from '../../../shared/band/trace';
import { range } from '../../../shared/math/range';

/** Columns that no element takes. They hold only noise, which is how the noise is known. */
const SPARE_COLUMNS = 2;

const isPrime = (n: number): boolean => n > 1 && range(Math.floor(Math.sqrt(n)) - 1).every((i) => n % (i + 2) !== 0);

/** Of ±1, with orthogonal columns, and +1 all along its first row and column. Paley's construction, or Sylvester's. */
export function hadamardMatrix(order: number): number[][] | undefined {
  const q = order - 1;
  if (order % 4 !== 0) return undefined;
  if (isPrime(q)) {
    const squares = new Set(range(q).map((i) => (i * i) % q));
    const entry = (i: number, j: number): number => (i === 0 || j === 0 || !squares.has((j - i + q) % q) ? 1 : -1);
    return range(order).map((i) => range(order).map((j) => entry(i, j)));
  }
  const half = hadamardMatrix(order / 2);
  return half && [1, -1].flatMap((sign) => half.map((row) => [...row, ...row.map((entry) => sign * entry)]));
}

/**
 * Patterns of ±1 for `count` elements. Whatever does not follow the patterns, such as leakage, falls in the matrix's
 * first column, which no element takes. Its first row is not read: with all in phase it is the likeliest to compress.
 */
export class HadamardPatterns {
  /** For each reading, each element's sign. */
  readonly signs: readonly (readonly number[])[];
  /** The variance of a coefficient, for readings of variance 1. */
  readonly noiseShare: number;
  /** Complex numbers at each frequency that tell of the noise. */
  readonly freedom: number;
  private readonly rows: readonly (readonly number[])[];

  constructor(private readonly count: number) {
    let matrix: number[][] | undefined;
    for (let order = count + 1 + SPARE_COLUMNS; !matrix; order++) matrix = hadamardMatrix(order);
    this.rows = matrix.slice(1).map((row) => row.slice(1));
    this.signs = this.rows.map((row) => row.slice(0, count));
    this.freedom = this.rows.length - count - 1;
    this.noiseShare = (1 + 1 / (this.freedom + 1)) / matrix.length;
  }

  /** Least squares: each element's coefficient, and the power of a reading's noise at each frequency. */
  solve(readings: readonly Trace[]): { coefficients: Trace[]; noisePowers: number[] } {
    const { rows, count } = this;
    const order = rows.length + 1;
    const sums = rows.map((_, column) => {
      const total = new Float64Array(readings[0].length);
      for (const [k, reading] of readings.entries()) {
        const share = rows[k][column] / order;
        for (let i = 0; i < total.length; i++) total[i] += share * reading[i];
      }
      return total;
    });
    // The row that was not read adds the same to every column, and must leave the spare ones as near 0 as it can.
    const spare = sums.slice(count);
    const partOf = (i: number): number => spare.reduce((total, sum) => total + sum[i], 0) / spare.length;
    const excess = traceFrom(sums[0].length / 2, (k) => ({ re: partOf(2 * k), im: partOf(2 * k + 1) }));
    const squares = (i: number): number => spare.reduce((total, sum) => total + (sum[i] - excess[i]) ** 2, 0);
    return {
      coefficients: sums.slice(0, count).map((sum) => sum.map((part, i) => part - excess[i])),
      noisePowers: range(excess.length / 2).map((k) => (order * (squares(2 * k) + squares(2 * k + 1))) / this.freedom),
    };
  }
}
