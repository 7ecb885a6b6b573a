// The Phaser's responses, from the ratio of its two receivers. One half is held while the other is stepped.
import { type StateTable, weightsAt } from '../../../shared/beams/states';
import {
  argumentRad,
  type Complex,
  complexSum,
  divide,
  fromPolar,
  magnitude,
  multiply,
  scale,
  subtract,
} from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { leastBy, mean, rms, sum } from '../../../shared/math/statistics';
import { degToRad } from '../../../shared/math/units';
import type { StateReader } from '../beamformer/reader';
import { nearestState } from '../beamformer/settings';
import { RunError } from '../context';
import { solveComplex } from '../estimation/complex-solver';

const STAGE = 'Finding each element’s response';
const HALF = 4;
/** Hadamard's patterns, in half turns. One of them always adds up to at least the root sum of squares. */
const PATTERNS = [
  [0, 0, 0, 0],
  [0, 1, 0, 1],
  [0, 0, 1, 1],
  [0, 1, 1, 0],
];
/** Each pattern is read at three common phases, which cancels what leaks in from the other half and spreads the states' errors. */
const TURNS = 3;

const halfOf = (element: number): number => Math.floor(element / HALF);

/** Whether this is a receiver of two halves, each with an element that is driven. */
export const hasHalves = ({ rig }: StateReader): boolean =>
  rig.bench.receiver.readsHalves === true && new Set(rig.channels.map(({ index }) => halfOf(index))).size === 2;

interface HalfReading {
  /** By channel. */
  readonly states: readonly number[];
  readonly halves: readonly Complex[];
}

/** A `ResponseFinder`. */
export async function byHalves(reader: StateReader, tables: readonly StateTable[]) {
  const { channels, plan } = reader.rig;
  const weights = tables.map((table) => weightsAt(table, plan.frequencyHz));
  const statesOf = (pattern: number, commonDeg: number): number[] =>
    channels.map(({ index }, i) =>
      nearestState(weights[i], fromPolar(1, degToRad(180 * PATTERNS[pattern][index % HALF] + commonDeg))),
    );

  let done = 0;
  async function read(all: readonly (readonly number[])[]): Promise<HalfReading[]> {
    const readings: HalfReading[] = [];
    for (const states of all) {
      reader.rig.hooks.progress({ stage: STAGE, done: done++, total: PATTERNS.length * (1 + 2 * TURNS) });
      const { value } = await reader.read(states.map((phase) => ({ phase })));
      readings.push({ states, halves: value.halves ?? [] });
    }
    return readings;
  }

  const strongest = (readings: readonly HalfReading[], half: number): HalfReading =>
    leastBy(readings, ({ halves }) => -magnitude(halves[half]));

  /** The responses of one half, as ratios to the other half in the states `held`. */
  async function step(half: number, held: readonly number[]) {
    const count = PATTERNS.length * TURNS;
    const isStepped = (i: number): boolean => halfOf(channels[i].index) === half;
    const readings = await read(
      range(count).map((k) =>
        statesOf(k % PATTERNS.length, (360 * k) / count).map((state, i) => (isStepped(i) ? state : held[i])),
      ),
    );
    const ratios = readings.map(({ halves }) => divide(halves[half], halves[1 - half]));
    if (!ratios.every((ratio) => Number.isFinite(magnitude(ratio)))) {
      throw new RunError(
        'One of the Pluto’s receivers gets no signal.',
        'Check the cables between the board and the Pluto.',
      );
    }
    const stepped = range(channels.length).filter(isStepped);
    const rows = readings.map(({ states }) => stepped.map((i) => weights[i][states[i]]));
    const values = solveComplex(
      rows.map((row, k) => ({
        phasesRad: row.map(argumentRad),
        field: magnitude(ratios[k]),
        receivedRad: argumentRad(ratios[k]),
      })),
    );
    const misses = rows.map((row, k) =>
      magnitude(subtract(ratios[k], complexSum(row.map((weight, n) => multiply(weight, values[n]))))),
    );
    const sigma = Math.sqrt(sum(misses.map((miss) => miss ** 2)) / (count - stepped.length) / count);
    return { readings, values, sigma };
  }

  const reference = strongest(await read(PATTERNS.map((_, pattern) => statesOf(pattern, 0))), 1);
  const low = await step(0, reference.states);
  // This reading has both halves as they are held, and so ties the two sets of ratios together.
  const link = strongest(low.readings, 0);
  const high = await step(1, link.states);
  const highField = mean(low.readings.map(({ halves }) => magnitude(halves[1])));
  const lowField = scale(divide(link.halves[0], link.halves[1]), highField);
  const responses = [
    ...low.values.map((value) => scale(value, highField)),
    ...high.values.map((value) => multiply(value, lowField)),
  ];
  return {
    responses: responses.map(({ re, im }) => Float64Array.of(re, im)),
    // The scatter has the states' errors in it already. The link adds about a quarter to the variance.
    sigma: 1.15 * rms([low.sigma * highField, high.sigma * magnitude(lowField)]),
    stateShare: 0,
  };
}
