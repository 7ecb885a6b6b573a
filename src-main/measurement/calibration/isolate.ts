import { range } from '../../../shared/math/range';
import { maxOf, mean, median, minOf, rms, robustSigma } from '../../../shared/math/statistics';
import { dbToPower, degToRad, fieldToDb, powerToDb, radToDeg } from '../../../shared/math/units';
import { fieldOf } from '../estimation/samples';
import type { Reading, Rig } from '../rig/rig';

const STEPS = 6;
/** An element is dead if it is this near the floor though the others say that it should be clear of it, or is mere leakage. */
const RADIATES = { aboveFloorDb: 6, clearOfFloorDb: 12, belowOthersDb: 50 };
/** Two readings of the floor that are further apart than this had interference in the higher. */
const FLOOR_SCATTER_DB = 8;
const PAIR_TESTS = 3;

/** Channels, by what is wrong with them. */
export interface FaultyChannels {
  readonly dead: number[];
  readonly stuck: number[];
  /** The power moves, but not as the phase setting says. */
  readonly erratic: number[];
  readonly reversed: number[];
}

export const noFaults = (): FaultyChannels => ({ dead: [], stuck: [], erratic: [], reversed: [] });

export interface SingleReadings {
  readonly floorDbm: number;
  readonly readings: Reading[];
  readonly dead: number[];
}

/** Switches all RF off. */
export async function readFloorDbm(rig: Rig): Promise<number> {
  const levelsDbm = [(await rig.readWith(() => false)).powerDbm, (await rig.readAgain()).powerDbm];
  const apart = maxOf(levelsDbm) - minOf(levelsDbm) > FLOOR_SCATTER_DB;
  return apart ? minOf(levelsDbm) : powerToDb(mean(levelsDbm.map(dbToPower)));
}

/** The plan drives it so weakly that no bench could tell it from leakage. */
export const isHiddenByTaper = (amplitude: number): boolean => fieldToDb(amplitude) < -RADIATES.belowOthersDb;

/** The noise floor, then each channel on its own. */
export async function readSingles(rig: Rig): Promise<SingleReadings> {
  const floorDbm = await readFloorDbm(rig);
  const readings: Reading[] = [];
  for (const channel of rig.channels.keys()) {
    rig.hooks.progress({ stage: 'Reading each element alone', done: channel, total: rig.channels.length });
    readings.push(await rig.readWith((i) => i === channel));
  }
  const gainsDb = readings.map(({ powerDbm }, i) => powerDbm - fieldToDb(rig.channels[i].amplitude));
  const strongest = rig.channels.flatMap(({ amplitude }, i) => (amplitude > 0.5 ? [gainsDb[i]] : []));
  const usualDb = strongest.sort((a, b) => b - a)[strongest.length >> 2];
  const dead = range(readings.length).filter((i) => {
    const { amplitude } = rig.channels[i];
    const shouldShow =
      usualDb + fieldToDb(amplitude) > floorDbm + RADIATES.clearOfFloorDb || isHiddenByTaper(amplitude);
    const inFloor = readings[i].powerDbm < floorDbm + RADIATES.aboveFloorDb;
    return (inFloor && shouldShow) || gainsDb[i] < usualDb - RADIATES.belowOthersDb;
  });
  return { floorDbm, readings, dead };
}

type PairVerdict = 'same' | 'opposite' | 'stuck' | 'reference-stuck' | 'erratic';

/** One standard deviation of the field that the receiver reads from one channel, whose phase then plays no part. */
async function receiverScatter(rig: Rig, channel: number): Promise<number> {
  const readings = [await rig.readWith((i) => i === channel)];
  while (readings.length < 2 * STEPS) readings.push(await rig.readAgain());
  const fields = readings.map(({ powerDbm }) => fieldOf(powerDbm));
  return robustSigma(fields.map((field) => field - median(fields)));
}

/** With two channels on, power is A + B·cos(phase + error), and stepping both together must not move it. */
async function testPair(
  rig: Rig,
  reference: number,
  channel: number,
  singles: SingleReadings & { readonly scatter: number },
  signs: readonly number[],
): Promise<PairVerdict> {
  await rig.setRf((i) => i === reference || i === channel);
  const powersMw = async (settings: [referenceDeg: number, channelDeg: number][]): Promise<number[]> => {
    const phases = settings.map(([referenceDeg, deg]) =>
      rig.channels.map((_, i) => signs[i] * (i === channel ? deg : referenceDeg)),
    );
    return (await rig.readEach(phases, 'setup')).map(({ powerDbm }) => dbToPower(powerDbm));
  };
  const stepsDeg = range(STEPS).map((step) => (360 * step) / STEPS);
  const swept = await powersMw(stepsDeg.map((stepDeg) => [0, stepDeg]));
  const part = (of: (angleRad: number) => number): number =>
    2 * mean(swept.map((p, k) => p * of(degToRad(stepsDeg[k]))));
  const [average, swing] = [mean(swept), Math.hypot(part(Math.cos), part(Math.sin))];
  const peakDeg = radToDeg(Math.atan2(part(Math.sin), part(Math.cos)));
  const scatter = rms(swept.map((p, k) => p - average - swing * Math.cos(degToRad(stepsDeg[k] - peakDeg))));
  const expectedSwing = 2 * dbToPower((singles.readings[reference].powerDbm + singles.readings[channel].powerDbm) / 2);
  const receiverShare = (2 * Math.sqrt(average) * singles.scatter) / expectedSwing;
  // The swing of so weak a channel is lost in the receiver's noise, and shows nothing against it.
  if (receiverShare > 0.15) return 'same';
  if (scatter > Math.max(0.2, 3 * receiverShare) * expectedSwing) return 'erratic';
  if (swing < 0.3 * expectedSwing) return 'stuck';

  const together = await powersMw([90, -90].map((turnDeg) => [turnDeg, peakDeg + turnDeg]));
  const height = (mean(together) - average) / swing;
  if (height > 0.5) return 'same';
  return height < -0.5 ? 'opposite' : 'reference-stuck';
}

/** A burst of interference can spoil one test, so a fault must show every time. */
async function repeatedVerdict(test: () => Promise<PairVerdict>): Promise<PairVerdict> {
  const verdicts: PairVerdict[] = [];
  while (verdicts.length < PAIR_TESTS && !verdicts.includes('same')) verdicts.push(await test());
  if (verdicts.includes('same')) return 'same';
  return verdicts.find((verdict, k) => verdicts.indexOf(verdict) < k) ?? 'erratic';
}

/** Finds which generators spoil a fit, by testing each against the strongest. This switches RF. */
export async function isolate(rig: Rig, singles: SingleReadings, signs: readonly number[]): Promise<FaultyChannels> {
  if (singles.dead.length > 0) return { ...noFaults(), dead: singles.dead };
  const levelsDbm = singles.readings.map(({ powerDbm }) => powerDbm);
  const reference = levelsDbm.indexOf(maxOf(levelsDbm));
  const known = { ...singles, scatter: await receiverScatter(rig, reference) };
  const verdicts: (PairVerdict | undefined)[] = [];
  for (const channel of rig.channels.keys()) {
    rig.hooks.progress({ stage: 'Testing the generators in pairs', done: channel, total: rig.channels.length });
    const test = (): Promise<PairVerdict> => testPair(rig, reference, channel, known, signs);
    verdicts.push(channel === reference ? undefined : await repeatedVerdict(test));
  }
  const having = (wanted: PairVerdict): number[] => range(verdicts.length).filter((i) => verdicts[i] === wanted);
  const others = verdicts.length - 1;
  // What most pairs show belongs to the one generator that they share.
  const erratic = having('erratic').length > others / 2 && others > 1 ? [reference] : having('erratic');
  const referenceStuck = having('reference-stuck').length > (others - having('stuck').length) / 2;
  const [opposite, alike] = [having('opposite'), [reference, ...having('same')]];
  // The inverted ones are the fewer; in a tie, generator 1 is taken to be right.
  const oppositeAreInverted = opposite.length < alike.length || (opposite.length === alike.length && alike.includes(0));
  const ascending = (channels: number[]): number[] => channels.sort((a, b) => a - b);
  return {
    dead: [],
    stuck: erratic.length > 0 ? [] : ascending([...having('stuck'), ...(referenceStuck ? [reference] : [])]),
    erratic: referenceStuck || erratic.length > 0 ? erratic : having('reference-stuck'),
    reversed: ascending(oppositeAreInverted ? opposite : alike),
  };
}
