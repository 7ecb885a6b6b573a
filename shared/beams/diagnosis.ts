// What a beamformer's states show of each channel: how even they are, and any bit or channel that is at fault.
import { formatList, formatNumber } from '../format';
import { argumentRad, type Complex, complexMean, divide, magnitude, subtract } from '../math/complex';
import { range } from '../math/range';
import { maxOf, mean, minOf, rms, robustSigma } from '../math/statistics';
import { degToRad, fieldToDb, radToDeg, wrap180, wrap360 } from '../math/units';
import {
  type BeamformerStates,
  type StateSource,
  type StateTable,
  type StateValue,
  unitWeights,
  weightsAt,
} from './states';

/** Being stuck must be e^logOdds times as likely as an error. Such a bit may still do a small share of what it should. */
const STUCK = { logOdds: 5, leastShare: 0.02, mostShare: 0.3 };
/** A swap must be e^logOdds times as likely as two errors, and must itself fit. */
const SWAPPED = { logOdds: 8, share: 0.2, sigmas: 3, leastSigmaDeg: 0.3 };
/** Phases that leave a wider gap than this in the circle, and than twice their even step, are said to fall short. */
const NOTABLE_GAP_DEG = 30;

/** Channels count from 1, and bits from 0, which is the least. */
export type StateFault =
  | { readonly kind: 'dead'; readonly channel: number }
  | { readonly kind: 'stuck-bit'; readonly channel: number; readonly bit: number; readonly nominalDeg: number }
  | { readonly kind: 'swapped-bits'; readonly channel: number; readonly bits: readonly [number, number] };

export interface ChannelDiagnosis {
  readonly channel: number;
  readonly source: StateSource;
  readonly values: readonly StateValue[];
  /** With a mean magnitude of 1. */
  readonly weights: readonly Complex[];
  readonly nominalDeg?: readonly number[];
  /** Less the nominal phase. Where there is none, the phase itself, unwrapped from the first state. */
  readonly phasesDeg: readonly number[];
  /** About the channel's mean gain. */
  readonly gainsDb: readonly number[];
  readonly rmsErrorDeg: number | null;
  readonly rmsErrorDb: number;
  /** The circle, less the widest gap between two states. */
  readonly spanDeg: number;
  readonly faults: readonly StateFault[];
}

export interface StatesDiagnosis {
  readonly frequencyHz: number;
  readonly measuredAt?: string;
  /** Those whose states are known: not the nominal ones, nor the dead. */
  readonly channels: readonly ChannelDiagnosis[];
  readonly faults: readonly StateFault[];
  /** One for each fault, and then what holds for the board as a whole. */
  readonly sentences: readonly string[];
}

const apart = (a: Complex, b: Complex): number => magnitude(subtract(a, b));

/** What each bit should add, if the states are those of a binary shifter in order. */
function bitAnglesDeg(nominalDeg: readonly number[]): number[] {
  const bits = Math.log2(nominalDeg.length);
  const stepDeg = wrap180(nominalDeg[1] - nominalDeg[0]);
  const isEven = nominalDeg.every((deg, state) => Math.abs(wrap180(deg - nominalDeg[0] - state * stepDeg)) < 1e-3);
  return Number.isInteger(bits) && isEven ? range(bits).map((bit) => stepDeg * 2 ** bit) : [];
}

interface Bit {
  readonly bit: number;
  readonly wantedDeg: number;
  /** The factor by which setting it changes a weight, and the rms error of that. */
  readonly factor: Complex;
  readonly sigma: number;
}

/** Each bit is judged on all the pairs of states that differ in it alone. */
function bitsOf(weights: readonly Complex[], nominalDeg: readonly number[] = []): Bit[] {
  return bitAnglesDeg(nominalDeg).map((wantedDeg, bit) => {
    const lows = range(weights.length).filter((state) => (state & (1 << bit)) === 0);
    const ratios = lows.map((state) => divide(weights[state + (1 << bit)], weights[state]));
    const factor = complexMean(ratios);
    return {
      bit,
      wantedDeg,
      factor,
      sigma: rms(ratios.map((ratio) => apart(ratio, factor))) / Math.sqrt(ratios.length),
    };
  });
}

const missDeg = ({ factor }: Bit, { wantedDeg }: Bit): number =>
  Math.abs(wrap180(radToDeg(argumentRad(factor)) - wantedDeg));

/** The least bit can come near to doing nothing by its error alone. */
function isStuck({ wantedDeg, factor, sigma }: Bit, sigmaDeg: number): boolean {
  const [still, wanted] = unitWeights([0, wantedDeg]);
  const chord = apart(still, wanted);
  const noise = Math.hypot(sigma, STUCK.leastShare * chord);
  const usual = Math.max(noise, Math.SQRT2 * degToRad(sigmaDeg));
  const logLikelihood = (centre: Complex, spread: number): number =>
    -((apart(factor, centre) / spread) ** 2) - 2 * Math.log(spread);
  return (
    apart(factor, still) < STUCK.mostShare * chord &&
    logLikelihood(still, noise) - logLikelihood(wanted, usual) > STUCK.logOdds
  );
}

/** `sigmaDeg` is the usual error of a bit on this board. Two small bits can look swapped by their errors alone. */
function bitFaults(channel: number, bits: readonly Bit[], sigmaDeg: number): StateFault[] {
  const working = bits.filter((bit) => !isStuck(bit, sigmaDeg));
  const swaps = working.flatMap((low, i) =>
    working.slice(i + 1).flatMap((high): StateFault[] => {
      const [asBuilt, swapped] = [
        Math.hypot(missDeg(low, low), missDeg(high, high)),
        Math.hypot(missDeg(low, high), missDeg(high, low)),
      ];
      const isLikelier = (asBuilt ** 2 - swapped ** 2) / (2 * sigmaDeg ** 2) > SWAPPED.logOdds;
      const fits = swapped < SWAPPED.share * Math.abs(high.wantedDeg - low.wantedDeg) + SWAPPED.sigmas * sigmaDeg;
      return isLikelier && fits ? [{ kind: 'swapped-bits', channel, bits: [low.bit, high.bit] }] : [];
    }),
  );
  const stuck = bits
    .filter((bit) => !working.includes(bit))
    .map(({ bit, wantedDeg }): StateFault => ({ kind: 'stuck-bit', channel, bit, nominalDeg: Math.abs(wantedDeg) }));
  return [...stuck, ...swaps];
}

function unwrappedDeg(weights: readonly Complex[]): number[] {
  let totalDeg = 0;
  return weights.map((weight, state) => {
    if (state > 0) totalDeg += radToDeg(argumentRad(divide(weight, weights[state - 1])));
    return totalDeg;
  });
}

function spanOf(weights: readonly Complex[]): number {
  const sortedDeg = weights.map((weight) => wrap360(radToDeg(argumentRad(weight)))).sort((a, b) => a - b);
  return 360 - maxOf(sortedDeg.map((deg, i) => (sortedDeg[i + 1] ?? sortedDeg[0] + 360) - deg));
}

function diagnoseChannel(
  channel: number,
  { values, nominal, source }: StateTable,
  given: readonly Complex[],
  faults: readonly StateFault[],
): ChannelDiagnosis {
  // A faulty bit puts half the states out, so they are shown against the first and not against their mean.
  const first = nominal && faults.length > 0 ? divide(given[0], unitWeights(nominal)[0]) : { re: 1, im: 0 };
  const weights = given.map((weight) =>
    divide(weight, { re: first.re / magnitude(first), im: first.im / magnitude(first) }),
  );
  const errorsDeg = nominal?.map((deg, state) => wrap180(radToDeg(argumentRad(weights[state])) - deg));
  const gainsDb = weights.map((weight) => fieldToDb(magnitude(weight)));
  return {
    channel,
    source,
    values,
    weights,
    nominalDeg: nominal,
    phasesDeg: errorsDeg ?? unwrappedDeg(weights),
    gainsDb,
    rmsErrorDeg: errorsDeg ? rms(errorsDeg) : null,
    rmsErrorDb: rms(gainsDb),
    spanDeg: spanOf(weights),
    faults,
  };
}

export function describeFault(fault: StateFault): string {
  const channel = `channel ${fault.channel}`;
  switch (fault.kind) {
    case 'dead':
      return `Channel ${fault.channel} is dead: no state of it moves the reading.`;
    case 'stuck-bit':
      return `Bit ${fault.bit} (${Number(fault.nominalDeg.toFixed(3))}°) of ${channel} is stuck: setting it changes nothing.`;
    case 'swapped-bits':
      return `Bits ${formatList(fault.bits)} of ${channel} are swapped: each gives the other’s phase.`;
  }
}

function boardSentences(channels: readonly ChannelDiagnosis[]): string[] {
  const sound = channels.filter(({ faults }) => faults.length === 0);
  if (sound.length === 0) return [];
  const whose = sound.length < channels.length ? 'The other channels’' : 'The';
  const errorsDeg = sound.flatMap(({ rmsErrorDeg }) => rmsErrorDeg ?? []);
  const swingDb = mean(sound.map(({ gainsDb }) => maxOf(gainsDb) - minOf(gainsDb)));
  const spanDeg = minOf(sound.map((channel) => channel.spanDeg));
  const fallsShort = 360 - spanDeg > Math.max(NOTABLE_GAP_DEG, 720 / sound[0].values.length);
  return [
    errorsDeg.length > 0
      ? `${whose} states are off by ${formatNumber(rms(errorsDeg))}° and ${formatNumber(rms(sound.map(({ rmsErrorDb }) => rmsErrorDb)), 2)} dB rms.`
      : `${whose} gain moves by ${formatNumber(swingDb)} dB from state to state.`,
    ...(fallsShort
      ? [`The phases span as little as ${formatNumber(spanDeg, 0)}°, so some beams cannot be reached exactly.`]
      : []),
  ];
}

export function diagnoseStates({ channels: all, measuredAt }: BeamformerStates, frequencyHz: number): StatesDiagnosis {
  const known = all.flatMap((tables, n) => {
    if (!tables || tables.dead || tables.phase.source === 'nominal') return [];
    const weights = weightsAt(tables.phase, frequencyHz);
    return [{ channel: n + 1, table: tables.phase, weights, bits: bitsOf(weights, tables.phase.nominal) }];
  });
  const missesDeg = known.flatMap(({ bits }) => bits.map((bit) => missDeg(bit, bit)));
  const sigmaDeg = Math.max(SWAPPED.leastSigmaDeg, robustSigma(missesDeg));
  const channels = known.map(({ channel, table, weights, bits }) =>
    diagnoseChannel(channel, table, weights, bitFaults(channel, bits, sigmaDeg)),
  );
  const dead = all.flatMap((tables, n): StateFault[] => (tables?.dead ? [{ kind: 'dead', channel: n + 1 }] : []));
  const faults = [...dead, ...channels.flatMap((channel) => channel.faults)].sort((a, b) => a.channel - b.channel);
  const unmeasured = all.some((tables) => tables?.phase.source === 'nominal')
    ? ['The states were taken to be even. Measure them to see each one, and to find a faulty bit.']
    : [];
  return {
    frequencyHz,
    measuredAt,
    channels,
    faults,
    sentences: [...faults.map(describeFault), ...boardSentences(channels), ...unmeasured],
  };
}

/** A dead channel has failed a check already. */
export const stateWarnings = (diagnosis?: StatesDiagnosis): string[] =>
  diagnosis?.faults.filter(({ kind }) => kind !== 'dead').map(describeFault) ?? [];
