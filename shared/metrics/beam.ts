import { cutDirection, dot, unitVector } from '../array/geometry';
import { arrayNormal } from '../array/normal';
import type { Curve } from '../curves/curve';
import { levelsAt } from '../curves/sample';
import { leastBy, mean, sum } from '../math/statistics';
import { dbToField, wrap180 } from '../math/units';
import type { Plan } from '../plan/schema';
import { directivity } from './directivity';
import type { Interval } from './lobe-intervals';
import { analyseLobes, type Lobe, type LobeAnalysis } from './lobes';

/** A beam's field falls from its top as 1 − CURVATURE·(x/width)²/2, and by SLOPE per width at half power. */
const BEAM_SHAPE = { curvature: 2.5, slope: 1.05 };
/** The top of a measured lobe is fitted to the readings within this part of its width, either side. */
const FITTED_WIDTHS = 0.16;

/** A value, and its 95 % interval where the curve has a band. */
export interface Estimate {
  readonly value: number;
  readonly interval?: Interval;
}

/** What an engineer reads first. Null is what the curve cannot show. */
export interface BeamFigures {
  readonly pointingDeg: Estimate | null;
  /** Between the half-power points. */
  readonly widthDeg: Estimate | null;
  /** The highest one. Grating lobes are not side lobes. */
  readonly sideLobeDb: Estimate | null;
  readonly directivityDbi: Estimate | null;
}

/** A line's beam is a cone, which can cross a cut twice. This is the crossing nearest to where the beam was sent. */
export function mainLobe(lobes: readonly Lobe[], plan: Plan): Lobe | undefined {
  const mains = lobes.filter(({ kind }) => kind === 'main');
  if (mains.length < 2) return mains[0];
  const wanted = unitVector(plan.steering ?? arrayNormal(plan.array, plan.frequencyHz));
  // Of two humps that are about as near, the higher.
  const cost = ({ angleDeg, levelDb }: Lobe): number =>
    -dot(wanted, unitVector(cutDirection(plan.sweep, angleDeg))) - levelDb / 10;
  return leastBy(mains, cost);
}

/** Half the height of the band at each angle that it covers, as a field. */
function reachesAt({ anglesDeg, band }: Curve, atDeg: readonly number[]): number[] {
  if (!band) return [];
  const [lows, highs] = [band.lowDb, band.highDb].map((levelsDb) => levelsAt({ anglesDeg, levelsDb }, atDeg));
  return lows.flatMap((lowDb, i) => {
    const highDb = highs[i];
    return lowDb === null || highDb === null ? [] : [(dbToField(highDb) - dbToField(lowDb)) / 2];
  });
}

/** How far noise may move the vertex of the parabola through the readings at a lobe's top. */
function topFitReachDeg(curve: Curve, { angleDeg }: Lobe, widthDeg: number): number {
  const stepDeg = Math.abs(curve.anglesDeg[1] - curve.anglesDeg[0]);
  const offsetsDeg = curve.anglesDeg
    .map((atDeg) => wrap180(atDeg - angleDeg))
    .filter((offsetDeg) => Math.abs(offsetDeg) <= Math.max(FITTED_WIDTHS * widthDeg, 1.5 * stepDeg));
  const [reach = 0] = reachesAt(curve, [angleDeg]);
  const slope = reach / Math.sqrt(sum(offsetsDeg.map((offsetDeg) => offsetDeg ** 2)));
  return (slope * widthDeg ** 2) / BEAM_SHAPE.curvature;
}

/** The band moves each half-power point by its height over the slope there. Both may move together, or apart. */
function beamShape(curve: Curve, lobe: Lobe): Pick<BeamFigures, 'pointingDeg' | 'widthDeg'> {
  const { angleDeg, widthDeg, cutOff, levelDb } = lobe;
  if (widthDeg === null) return { pointingDeg: cutOff ? null : { value: angleDeg }, widthDeg: null };
  const reaches = reachesAt(curve, [angleDeg - widthDeg / 2, angleDeg + widthDeg / 2]);
  if (reaches.length === 0) return { pointingDeg: { value: angleDeg }, widthDeg: { value: widthDeg } };
  const edgeDeg = (mean(reaches) * widthDeg) / (BEAM_SHAPE.slope * dbToField(levelDb));
  const topDeg = curve.kind === 'measured' ? topFitReachDeg(curve, lobe, widthDeg) : 0;
  const within = (value: number, reachDeg: number): Estimate => ({
    value,
    interval: [value - reachDeg, value + reachDeg],
  });
  return { pointingDeg: within(angleDeg, Math.hypot(edgeDeg, topDeg)), widthDeg: within(widthDeg, 2 * edgeDeg) };
}

export function beamFigures(curve: Curve, plan: Plan, analysis: LobeAnalysis = analyseLobes(curve, plan)): BeamFigures {
  const { lobes, highestSideLobeDb, highestSideLobeIntervalDb } = analysis;
  const main = mainLobe(lobes, plan);
  const interval = (curve.band && highestSideLobeIntervalDb) ?? undefined;
  return {
    ...(main ? beamShape(curve, main) : { pointingDeg: null, widthDeg: null }),
    sideLobeDb: highestSideLobeDb === null ? null : { value: highestSideLobeDb, interval },
    directivityDbi: main ? directivity(curve, plan, main.angleDeg) : null,
  };
}
