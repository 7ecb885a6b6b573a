import type { Curve } from '../curves/curve';
import { levelsAt } from '../curves/sample';
import { maxOf } from '../math/statistics';
import { wrap180, wrap360 } from '../math/units';
import type { Plan } from '../plan/schema';
import { beamFigures, type Estimate } from './beam';
import { highestInterval, highestSideLobeInterval } from './lobe-intervals';
import { analyseLobes, type Lobe, type LobeAnalysis, pairLobes } from './lobes';

/** What a run shows of one limited quantity. With a `doubt` it can still fail, but cannot pass. */
export interface Finding {
  readonly estimate?: { readonly value: number | null; readonly interval?: Estimate['interval'] } | null;
  readonly doubt?: string;
  readonly note?: string;
}

export interface CurveFindings {
  readonly sideLobe: Finding;
  /** The beam's angle less theory's. */
  readonly pointing: Finding;
  readonly width: Finding;
  highestIn(fromDeg: number, toDeg: number): Finding;
}

const isMajor = ({ kind }: Lobe): boolean => kind !== 'side';

/** A lobe that has grown as strong as the beam is still a side lobe, unless the design has a beam or a grating lobe there. */
function sideLobeFinding(curve: Curve, { lobes }: LobeAnalysis, design: LobeAnalysis): Finding {
  const designed = pairLobes(lobes.filter(isMajor), design.lobes.filter(isMajor)).filter(({ second }) => second);
  const sides = lobes
    .filter((lobe) => !designed.some(({ first }) => first === lobe))
    .map((lobe): Lobe => ({ ...lobe, kind: 'side' }));
  const note = design.lobes.some(({ kind }) => kind === 'grating')
    ? 'The design’s grating lobes are not counted.'
    : undefined;
  // A side lobe that is lost in the noise may be as high as the band is there.
  const designDeg = design.lobes.filter((lobe) => !isMajor(lobe)).map(({ angleDeg }) => angleDeg);
  const topsDb = levelsAt({ anglesDeg: curve.anglesDeg, levelsDb: curve.band?.highDb ?? curve.levelsDb }, designDeg);
  const unseenDb = maxOf(topsDb.map((levelDb) => levelDb ?? -Infinity));
  if (sides.length === 0) {
    if (!curve.band || unseenDb === -Infinity) return { doubt: 'The cut shows no side lobe.' };
    return { estimate: { value: null, interval: [-100, unseenDb] }, note: 'No side lobe stands out of the noise.' };
  }
  const value = maxOf(sides.map(({ levelDb }) => levelDb));
  const [low, high] = highestSideLobeInterval(curve, sides, value);
  return { estimate: { value, interval: curve.band && [low, high] }, note };
}

function highestIn(curve: Curve, lobes: readonly Lobe[], fromDeg: number, toDeg: number): Finding {
  const isInside = ({ angleDeg }: { angleDeg: number }): boolean => wrap360(angleDeg - fromDeg) <= toDeg - fromDeg;
  const anglesDeg = [fromDeg, toDeg, ...curve.anglesDeg.filter((angleDeg) => isInside({ angleDeg }))];
  const points = levelsAt(curve, anglesDeg).flatMap((levelDb, i) =>
    levelDb === null ? [] : [{ angleDeg: anglesDeg[i], levelDb }],
  );
  if (points.length === 0) return { doubt: 'These angles were not swept.' };
  const tops = [...points, ...lobes.filter(isInside)];
  const probesDeg = Array.from({ length: Math.ceil(toDeg - fromDeg) }, (_, i) => fromDeg + i);
  const isSwept = points.length === anglesDeg.length && !levelsAt(curve, probesDeg).includes(null);
  return {
    estimate: { value: maxOf(tops.map(({ levelDb }) => levelDb)), interval: highestInterval(curve, tops) },
    doubt: isSwept ? undefined : 'Only some of these angles were swept.',
  };
}

export function curveFindings(curve: Curve, theory: Curve, plan: Plan): CurveFindings {
  const [analysis, design] = [analyseLobes(curve, plan), analyseLobes(theory, plan)];
  const { pointingDeg, widthDeg } = beamFigures(curve, plan, analysis);
  const wantedDeg = beamFigures(theory, plan, design).pointingDeg?.value;
  const noBeam = { doubt: 'The cut does not show both half-power points of the beam.' };
  const pointing = (): Finding => {
    if (!pointingDeg?.interval || wantedDeg === undefined) return noBeam;
    const value = wrap180(pointingDeg.value - wantedDeg);
    const [low, high] = pointingDeg.interval.map((angleDeg) => value + angleDeg - pointingDeg.value);
    return { estimate: { value, interval: [low, high] } };
  };
  return {
    sideLobe: sideLobeFinding(curve, analysis, design),
    pointing: pointing(),
    width: widthDeg ? { estimate: widthDeg } : noBeam,
    highestIn: (fromDeg, toDeg) => highestIn(curve, analysis.lobes, fromDeg, toDeg),
  };
}
