// What each channel gives at the horn with a weight of 1, where the states' weights are known.
import { powerAt, type Trace, traceFrom, traceOf, valueAt } from '../../../shared/band/trace';
import { type StateTable, weightReader, weightsAt } from '../../../shared/beams/states';
import { type Complex, complexSum, divide, magnitude, multiply, scale, subtract } from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { leastBy, mean } from '../../../shared/math/statistics';
import { degToRad } from '../../../shared/math/units';
import { scatteredPhasesDeg } from '../estimation/samples';
import { byHalves, hasHalves } from '../phaser/halves';
import type { Reading } from '../rig/rig';
import { fitFromStarts, randomStart } from './fit-powers';
import { HadamardPatterns } from './hadamard';
import type { StateReader } from './reader';
import { nearestState } from './settings';

const STAGE = 'Finding each element’s response';
const POWER_READINGS = { perChannel: 8, least: 32 };
/** The noise is pooled over this many frequencies on either side of the plan's. */
const NEIGHBOURS = 8;

/** Lists are by channel. Fields are in √mW. */
export interface Found {
  /** At each of the rig's frequencies. Power readings give them only up to a common phase. */
  readonly responses: readonly Trace[];
  /** The rms of each response's complex error at the plan's frequency, from noise. */
  readonly sigma: number;
  /** The share of a single state's error that a response takes on as well. */
  readonly stateShare: number;
  /** One standard deviation of a reading's field, where that is known. */
  readonly noise?: number;
  /** The board lags where its tables say that it leads. Only readings with a phase can tell. */
  readonly reversed?: boolean;
}

/** `tables` are the channels' phase states. */
export type ResponseFinder = (reader: StateReader, tables: readonly StateTable[]) => Promise<Found>;

export const traceOfReading = ({ value }: Reading): Trace => traceOf({ phasesDeg: [], ...value });

/** The rms of a field's noise near the plan's frequency, widened as Student's t is for so few samples. */
export function pooledNoise(powers: readonly number[], centre: number, freedom: number): number {
  const near = powers.slice(Math.max(0, centre - NEIGHBOURS), centre + NEIGHBOURS + 1);
  return Math.sqrt(mean(near)) * (1 + 0.8 / (freedom * near.length));
}

/** The two states that lie furthest apart: 0° and 180°, where the steps are even. */
function oppositeStates(weights: readonly Complex[]): [number, number] {
  const apart = (a: number, b: number): number => Number(magnitude(subtract(weights[a], weights[b])).toFixed(5));
  const pairs = weights.map((_, a): [number, number] => [a, leastBy(range(weights.length), (b) => -apart(a, b))]);
  return leastBy(pairs, ([a, b]) => -apart(a, b));
}

/** 0° and 180° cannot tell lead from lag, so one more reading has every channel a quarter turn from them. */
async function isReversed(
  reader: StateReader,
  weights: readonly Complex[][],
  firsts: readonly number[],
  responses: readonly Complex[],
): Promise<boolean> {
  const terms = responses.map((response, i) => multiply(response, weights[i][firsts[i]]));
  const strongest = leastBy(terms, (term) => -magnitude(term));
  const settings = terms.map((term, i) => {
    const turn = term.re * strongest.re + term.im * strongest.im < 0 ? -1 : 1;
    return { phase: nearestState(weights[i], multiply(weights[i][firsts[i]], { re: 0, im: turn })) };
  });
  const read = valueAt(traceOfReading(await reader.read(settings)), reader.rig.centre);
  const expected = complexSum(settings.map(({ phase }, i) => multiply(responses[i], weights[i][phase])));
  return divide(read, expected).re < -0.5;
}

const byHadamardPatterns: ResponseFinder = async (reader, tables) => {
  const { frequenciesHz, centre } = reader.rig;
  const weights = tables.map((table) => weightsAt(table, frequenciesHz[centre]));
  const pairs = weights.map(oppositeStates);
  const patterns = new HadamardPatterns(tables.length);
  const all = patterns.signs.map((signs) => signs.map((sign, i) => ({ phase: pairs[i][sign > 0 ? 0 : 1] })));
  const { coefficients, noisePowers } = patterns.solve((await reader.readEach(all, STAGE)).map(traceOfReading));
  const swings = tables.map((table, i) =>
    traceFrom(frequenciesHz.length, (k) => {
      const weightOf = weightReader(table, frequenciesHz[k]);
      return scale(subtract(weightOf(pairs[i][0]), weightOf(pairs[i][1])), 0.5);
    }),
  );
  const responses = coefficients.map((coefficient, i) =>
    traceFrom(frequenciesHz.length, (k) =>
      powerAt(swings[i], k) > 0 ? divide(valueAt(coefficient, k), valueAt(swings[i], k)) : { re: 0, im: 0 },
    ),
  );
  const noise = pooledNoise(noisePowers, centre, patterns.freedom);
  const swing = Math.sqrt(mean(swings.map((trace) => powerAt(trace, centre))));
  const [firsts, atCentre] = [pairs.map(([first]) => first), responses.map((trace) => valueAt(trace, centre))];
  return {
    responses,
    sigma: (noise * Math.sqrt(patterns.noiseShare)) / swing,
    stateShare: Math.SQRT1_2,
    noise: noise * Math.SQRT1_2,
    reversed:
      tables.some(({ source }) => source === 'nominal') && (await isReversed(reader, weights, firsts, atCentre)),
  };
};

const byScatteredPowers: ResponseFinder = async (reader, tables) => {
  const { plan, hooks } = reader.rig;
  const weights = tables.map((table) => weightsAt(table, plan.frequencyHz));
  const count = Math.max(POWER_READINGS.least, POWER_READINGS.perChannel * tables.length);
  const all = scatteredPhasesDeg(tables.length, count, 0).map((phasesDeg) =>
    phasesDeg.map((deg, i) => ({
      phase: nearestState(weights[i], { re: Math.cos(degToRad(deg)), im: Math.sin(degToRad(deg)) }),
    })),
  );
  const rows = (await reader.readEach(all, STAGE)).map((reading, k) => ({
    field: reader.fieldOf(reading),
    unknowns: range(tables.length),
    coefficients: all[k].map(({ phase }, i) => weights[i][phase]),
  }));
  const fit = await fitFromStarts(rows, (attempt) => randomStart(rows, tables.length, attempt), hooks.signal);
  return {
    responses: fit.values.map(({ re, im }) => Float64Array.of(re, im)),
    // The scatter about the fit has the states' errors in it already.
    sigma: (2 * fit.sigma) / Math.sqrt(count - 2 * tables.length),
    stateShare: 0,
  };
};

export const finderFor = (reader: StateReader): ResponseFinder =>
  reader.isComplex ? byHadamardPatterns : hasHalves(reader) ? byHalves : byScatteredPowers;
