import { arrayElements } from '../array/elements';
import { cutDirection, pathPhaseRad } from '../array/geometry';
import type { Curve } from '../curves/curve';
import { ascending, isFullCircle } from '../curves/sample';
import { range } from '../math/range';
import { maxOf, minOf } from '../math/statistics';
import type { Plan } from '../plan/schema';
import type { Run } from './peaks';

const RIPPLE_DB = 0.5;
const NOISY_RIPPLE_DB = 1;

/** A stretch of a curve, continued past its ends where that is known, and the part of it that is the curve's own. */
export interface Stretch {
  readonly run: Run;
  readonly fromDeg: number;
  readonly toDeg: number;
  readonly closed: boolean;
}

interface Sample {
  readonly angleDeg: number;
  readonly levelDb: number;
  readonly rippleDb: number;
}

export const isNoisy = ({ kind }: Curve): boolean => kind === 'measured' || kind === 'imported';

/** The others have an element's pattern in them. */
export const isArrayFactor = ({ kind }: Curve): boolean =>
  !['far-field', 'total', 'imported', 'estimate'].includes(kind);

/** True where the geometry makes any array factor its own mirror image, as on the axis of a line. */
function isMirrorLine(plan: Plan, angleDeg: number): boolean {
  const elements = arrayElements(plan);
  return [17, 64].every((offsetDeg) => {
    const [left, right] = [-offsetDeg, offsetDeg].map((turnDeg) => cutDirection(plan.sweep, angleDeg + turnDeg));
    const changesRad = elements.map(
      ({ positionM }) =>
        pathPhaseRad(positionM, plan.frequencyHz, left) - pathPhaseRad(positionM, plan.frequencyHz, right),
    );
    return maxOf(changesRad) - minOf(changesRad) < 1e-6;
  });
}

function samplesOf(curve: Curve): (Sample | null)[] {
  const nearFloor = new Set(curve.nearFloor);
  const samples = curve.anglesDeg.map((angleDeg, i) => {
    const levelDb = curve.levelsDb[i];
    if (levelDb === null) return null;
    if (!isNoisy(curve)) return { angleDeg, levelDb, rippleDb: RIPPLE_DB };
    const uncertainDb = 2 * ((curve.band?.highDb[i] ?? levelDb) - levelDb);
    return { angleDeg, levelDb, rippleDb: nearFloor.has(i) ? Infinity : Math.max(NOISY_RIPPLE_DB, uncertainDb) };
  });
  return curve.anglesDeg[0] > curve.anglesDeg[curve.anglesDeg.length - 1] ? samples.reverse() : samples;
}

const toRun = (samples: readonly Sample[]): Run => ({
  anglesDeg: samples.map(({ angleDeg }) => angleDeg),
  levelsDb: samples.map(({ levelDb }) => levelDb),
  rippleDb: samples.map(({ rippleDb }) => rippleDb),
});

function roundTheCircle(samples: readonly Sample[]): Stretch {
  const fromDeg = samples[0].angleDeg;
  const turn = samples.filter(({ angleDeg }) => angleDeg < fromDeg + 360 - 1e-6);
  const turns = range(3).flatMap((k) => turn.map((s) => ({ ...s, angleDeg: s.angleDeg + 360 * (k - 1) })));
  return { run: toRun(turns), fromDeg, toDeg: fromDeg + 360, closed: true };
}

function withMirroredEnds(samples: readonly Sample[], mirrors: (angleDeg: number) => boolean): Stretch {
  const [fromDeg, toDeg] = [samples[0].angleDeg, samples[samples.length - 1].angleDeg];
  const image = (part: readonly Sample[], lineDeg: number): Sample[] =>
    mirrors(lineDeg) ? part.map((s) => ({ ...s, angleDeg: 2 * lineDeg - s.angleDeg })).reverse() : [];
  const all = [...image(samples.slice(1), fromDeg), ...samples, ...image(samples.slice(0, -1), toDeg)];
  return { run: toRun(all), fromDeg, toDeg, closed: false };
}

/** Splits a curve at its gaps, and joins it across the seam or mirrors it at a sector's end where that is exact. */
export function stretchesOf(curve: Curve, plan?: Plan): Stretch[] {
  const parts: Sample[][] = [[]];
  const samples = samplesOf(curve);
  for (const sample of samples) {
    if (sample) parts[parts.length - 1].push(sample);
    else if (parts[parts.length - 1].length > 0) parts.push([]);
  }
  if (parts.length === 1 && isFullCircle(parts[0].map(({ angleDeg }) => angleDeg))) return [roundTheCircle(parts[0])];
  const goesRound = parts.length > 1 && isFullCircle(ascending(curve).anglesDeg);
  if (goesRound && samples[0] && samples[samples.length - 1]) {
    const seamDeg = samples[0].angleDeg;
    const before = (parts.pop() ?? []).map((sample) => ({ ...sample, angleDeg: sample.angleDeg - 360 }));
    parts[0] = [...before.filter(({ angleDeg }) => angleDeg < seamDeg - 1e-6), ...parts[0]];
  }
  // An element pattern need not share the geometry's symmetry.
  const mirrors = (angleDeg: number): boolean =>
    plan !== undefined && isArrayFactor(curve) && isMirrorLine(plan, angleDeg);
  return parts.filter((part) => part.length >= 3).map((part) => withMirroredEnds(part, mirrors));
}
