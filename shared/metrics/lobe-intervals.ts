import { type Curve, relativeDb } from '../curves/curve';
import { formatNumber } from '../format';
import { range } from '../math/range';
import { leastBy, maxOf, median, sigmasForChance } from '../math/statistics';
import { dbToField, wrap180 } from '../math/units';

export type Interval = readonly [low: number, high: number];

const CHANCE = 0.05;
const MOST_RIVALS = 200;
/** The lowest side lobe that a bench can show is this many times the half-width of the band. */
const REACH_HALF_WIDTHS = 2;

interface Top {
  readonly angleDeg: number;
  readonly levelDb: number;
}

/** How far the band reaches below and above one point, as fields. */
function reachesAt({ levelsDb, band }: Curve, i: number): [below: number, above: number] | undefined {
  const [levelDb, lowDb = null, highDb = null] = [levelsDb[i], band?.lowDb[i], band?.highDb[i]];
  if (levelDb === null || lowDb === null || highDb === null) return undefined;
  return [dbToField(levelDb) - dbToField(lowDb), dbToField(highDb) - dbToField(levelDb)];
}

/** The highest of several noisy values is probably too high, so the interval reaches further down the more there were. */
function intervalAt(curve: Curve, { angleDeg, levelDb }: Top, rivals: number): Interval | undefined {
  if (!curve.band) return undefined;
  const nearest = leastBy(range(curve.anglesDeg.length), (i) => Math.abs(wrap180(curve.anglesDeg[i] - angleDeg)));
  const [below, above] = reachesAt(curve, nearest) ?? [];
  if (below === undefined || above === undefined) return undefined;
  const widening = sigmasForChance(CHANCE / rivals) / sigmasForChance(CHANCE);
  const field = dbToField(levelDb);
  return [relativeDb(field - widening * below, 1), relativeDb(field + above, 1)];
}

/** A measured lobe's top is the highest of the few readings about it. A reconstruction is smooth. */
const rivalsPerLobe = ({ kind }: Curve): number => (kind === 'measured' ? 3 : 1);

export const lobeInterval = (curve: Curve, lobe: Top): Interval | undefined =>
  intervalAt(curve, lobe, rivalsPerLobe(curve));

export function highestSideLobeInterval(
  curve: Curve,
  lobes: readonly (Top & { kind: string })[],
  highestDb: number,
): Interval {
  const sides = lobes.filter(({ kind }) => kind === 'side');
  const intervals = sides
    .map((lobe) => intervalAt(curve, lobe, sides.length * rivalsPerLobe(curve)))
    .filter((interval) => interval !== undefined);
  if (intervals.length === 0) return [highestDb, highestDb];
  return [maxOf(intervals.map(([low]) => low)), maxOf(intervals.map(([, high]) => high))];
}

/** The interval of the highest of several points of a curve. */
export function highestInterval(curve: Curve, points: readonly Top[]): Interval | undefined {
  // Each interval costs a search of the curve, and only the highest points can matter.
  const highest = [...points].sort((a, b) => b.levelDb - a.levelDb).slice(0, MOST_RIVALS);
  const intervals = highest.flatMap((point) => {
    const interval = intervalAt(curve, point, curve.kind === 'measured' ? highest.length : 1);
    return interval ? [interval] : [];
  });
  if (intervals.length === 0) return undefined;
  return [maxOf(intervals.map(([low]) => low)), maxOf(intervals.map(([, high]) => high))];
}

/** The lowest side lobe that this curve could show, going by its band where it is low. */
export function reachDb(curve: Curve): number | undefined {
  const read = curve.levelsDb.filter((levelDb) => levelDb !== null);
  const lowDb = median(read);
  const reaches = curve.levelsDb.flatMap(
    (levelDb, i) => (levelDb !== null && levelDb <= lowDb && reachesAt(curve, i)) || [],
  );
  return reaches.length > 0 ? relativeDb(REACH_HALF_WIDTHS * median(reaches), 1) : undefined;
}

export function reachWarning(curve: Curve, design: { readonly highestSideLobeDb: number | null }): string | undefined {
  const [lowestDb, designDb] = [reachDb(curve), design.highestSideLobeDb];
  if (lowestDb === undefined || designDb === null || designDb >= lowestDb) return undefined;
  return `The design’s side lobes, at ${formatNumber(designDb, 0)} dB, lie below what this bench can show: about ${formatNumber(lowestDb, 0)} dB. Side lobes near that level may be the bench’s own noise and drift.`;
}
