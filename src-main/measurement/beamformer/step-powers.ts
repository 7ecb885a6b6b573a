// A channel's states from powers alone. A state's distances from three known sums of the others fix it, as in surveying.
import { unitWeights } from '../../../shared/beams/states';
import {
  type Complex,
  complexMean,
  complexSum,
  conjugate,
  fromPolar,
  magnitude,
  multiply,
  subtract,
} from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { median } from '../../../shared/math/statistics';
import { scatteredPhasesDeg } from '../estimation/samples';
import { fitFromStarts, fitPowers, type PowerRow, randomStart } from './fit-powers';
import type { Settings, StateReader } from './reader';
import { nearestState, type Stepped, statesSummingTo, stepsOf } from './settings';

/** These few states of each channel are found first, to make the sums from. */
const PILOTS_DEG = [0, 90, 180, 270];
const PILOT_READINGS = { perChannel: 24, least: 64 };
/** The sums lie evenly round a circle of this many channels' fields. A larger one adds noise, and a smaller meets nulls. */
const SUMS = { count: 3, radius: 2 };

interface Pilots {
  /** By channel: each pilot's state, and what it adds to a reading. */
  readonly states: readonly (readonly number[])[];
  readonly values: readonly (readonly Complex[])[];
  readonly readings: readonly { readonly states: readonly number[]; readonly field: number }[];
}

async function findPilots(reader: StateReader, nominal: readonly Complex[][]): Promise<Pilots> {
  const { length } = nominal;
  const states = nominal.map((weights) => unitWeights(PILOTS_DEG).map((wanted) => nearestState(weights, wanted)));
  const count = Math.max(PILOT_READINGS.least, PILOT_READINGS.perChannel * length);
  const picks = scatteredPhasesDeg(length, count, 0).map((all) =>
    all.map((deg) => Math.floor(deg / 90) % PILOTS_DEG.length),
  );
  const used = picks.map((row) => row.map((pilot, i) => states[i][pilot]));
  const all = used.map((row) => row.map((phase) => ({ phase })));
  const fields = (await reader.readEach(all, 'Finding each element’s response')).map((reading) =>
    reader.fieldOf(reading),
  );
  const even = used.map((row, k) => ({
    field: fields[k],
    unknowns: range(length),
    coefficients: row.map((state, i) => nominal[i][state]),
  }));
  const free = picks.map((row, k) => ({
    field: fields[k],
    unknowns: row.map((pilot, i) => PILOTS_DEG.length * i + pilot),
  }));
  // Powers cannot tell a solution from its mirror image, so each start has the nominal sense of rotation.
  const startOf = async (attempt: number): Promise<Complex[]> => {
    const { values } = await fitPowers(even, randomStart(even, length, attempt));
    return values.flatMap((response, i) => states[i].map((state) => multiply(response, nominal[i][state])));
  };
  const fit = await fitFromStarts(free, startOf, reader.rig.hooks.signal);
  const values = range(length).map((i) => fit.values.slice(PILOTS_DEG.length * i, PILOTS_DEG.length * (i + 1)));
  const turning = values.map(([a, b, c, d]) => cross(subtract(a, c), subtract(b, d))).reduce((x, y) => x + y);
  return {
    states,
    values: turning < 0 ? values.map((own) => own.map(conjugate)) : values,
    readings: used.map((row, k) => ({ states: row, field: fields[k] })),
  };
}

const cross = (a: Complex, b: Complex): number => a.re * b.im - a.im * b.re;

/** The w for which each |sum + w| is its field. The differences of the squares are linear in w. */
function locate(sums: readonly Complex[], fields: readonly number[]): Complex {
  const excess = (k: number): number => fields[k] ** 2 - magnitude(sums[k]) ** 2;
  const [a, b] = [1, 2].map((k) => ({ ...subtract(sums[k], sums[0]), along: (excess(k) - excess(0)) / 2 }));
  const area = cross(a, b) || Infinity;
  return { re: (a.along * b.im - b.along * a.im) / area, im: (a.re * b.along - b.re * a.along) / area };
}

/** `nominalDeg` is each channel's list of nominal phases. */
export async function stepWithPowers(
  reader: StateReader,
  nominalDeg: readonly (readonly number[])[],
): Promise<Stepped> {
  const { rig, lists } = reader;
  const pilots = await findPilots(reader, nominalDeg.map(unitWeights));
  const steps = lists.map((list, i) => stepsOf(list, rig.channels[i].switchesRf));
  const firsts = steps.map((_, i) => steps.slice(0, i).flat().length);
  const rowOf = (states: readonly number[], field: number): PowerRow => ({
    field,
    unknowns: states.map((step, i) => firsts[i] + step),
  });
  const rows = pilots.readings.map(({ states, field }) => rowOf(states, field));
  const radius = SUMS.radius * median(pilots.values.map(([a, , c]) => magnitude(subtract(a, c)) / 2));
  const start: Complex[] = [];
  for (const [i, own] of steps.entries()) {
    // The sums are centred on this channel's own pilots, since a constant in those is made up for in the others'.
    const centre = complexMean(pilots.values[i]);
    const picks = range(SUMS.count).map((k) =>
      statesSummingTo(pilots.values, i, subtract(fromPolar(radius, (2 * Math.PI * k) / SUMS.count), centre)),
    );
    const sums = picks.map((row) =>
      complexSum(row.flatMap((pilot, other) => (other === i ? [] : [pilots.values[other][pilot]]))),
    );
    const held = picks.map((row) => row.map((pilot, other) => pilots.states[other][pilot]));
    const all: Settings[] = held.flatMap((row) =>
      own.map((step) => row.map((phase, other) => (other === i ? step : { phase }))),
    );
    const readings = await reader.readEach(all, `Measuring the states of channel ${i + 1} of ${steps.length}`);
    for (const step of own.keys()) {
      const fields = held.map((_, k) => reader.fieldOf(readings[k * own.length + step]));
      start.push(locate(sums, fields));
      rows.push(
        ...held.map((row, k) =>
          rowOf(
            row.map((state, other) => (other === i ? step : state)),
            fields[k],
          ),
        ),
      );
    }
  }
  const fit = await fitPowers(rows, start);
  const values = steps.map(({ length }, i) => fit.values.slice(firsts[i], firsts[i] + length));
  return { sigma: (2 * fit.sigma) / Math.sqrt(SUMS.count), stepsAt: () => ({ values, rest: { re: 0, im: 0 } }) };
}
