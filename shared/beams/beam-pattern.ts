// What one set of weights does along the plan's cut.
import type { ArrayElement } from '../array/elements';
import { cutDirection, pathPhaseRad } from '../array/geometry';
import { relativeDb } from '../curves/curve';
import { cutFields, drawingAnglesDeg } from '../curves/model-curves';
import { range } from '../math/range';
import { maxOf, minOf } from '../math/statistics';
import { wrap360 } from '../math/units';
import type { Plan } from '../plan/schema';

/** The peak is looked for until the step is this small. */
const FINEST_DEG = 0.001;
/** Rounding must not walk a peak along a cut in which the beam is flat. */
const RISE = 1 + 1e-12;

export interface BeamPattern {
  /** Where the beam that was aimed at the wanted angle really peaks. */
  readonly peakDeg: number;
  readonly peakField: number;
  /** The highest level outside the main lobe, within the plan's sweep. A grating lobe counts. */
  readonly highestSideLobeDb: number | null;
}

/** Once round the cut, from the lower end of the sweep, in steps that resolve every lobe. */
export function circleAnglesDeg(plan: Plan): number[] {
  const { fromDeg, toDeg } = plan.sweep;
  const sweep = { ...plan.sweep, fromDeg: Math.min(fromDeg, toDeg), toDeg: Math.max(fromDeg, toDeg), stepDeg: 0.5 };
  return drawingAnglesDeg({ ...plan, sweep }, 'circle').slice(0, -1);
}

function climb(fieldAt: (angleDeg: number) => number, startDeg: number, firstStepDeg: number): number {
  let [angleDeg, field] = [startDeg, fieldAt(startDeg)];
  for (let stepDeg = firstStepDeg; stepDeg > FINEST_DEG; ) {
    const [below, above] = [fieldAt(angleDeg - stepDeg), fieldAt(angleDeg + stepDeg)];
    if (Math.max(below, above) <= field * RISE) stepDeg /= 2;
    else [angleDeg, field] = above > below ? [angleDeg + stepDeg, above] : [angleDeg - stepDeg, below];
  }
  return angleDeg;
}

export function beamPattern(
  plan: Plan,
  elements: readonly ArrayElement[],
  wantedDeg: number,
  circleDeg: readonly number[],
): BeamPattern {
  const fieldAt = (angleDeg: number): number => cutFields(plan, elements, [angleDeg])[0];
  const peakDeg = climb(fieldAt, wantedDeg, circleDeg[1] - circleDeg[0]);
  const peakField = fieldAt(peakDeg);
  const fields = cutFields(plan, elements, circleDeg);
  const next = (i: number, step: number): number => (i + step + fields.length) % fields.length;
  const pathsRad = (angleDeg: number): number[] =>
    elements.map(({ positionM }) => pathPhaseRad(positionM, plan.frequencyHz, cutDirection(plan.sweep, angleDeg)));
  const peakRad = pathsRad(peakDeg);
  // A line's main beam is a cone, so it can cross the cut twice. The paths are the same at both crossings.
  const isMainTop = (i: number): boolean => {
    if (fields[i] < fields[next(i, 1)] || fields[i] < fields[next(i, -1)]) return false;
    const changesRad = pathsRad(circleDeg[i]).map((pathRad, n) => pathRad - peakRad[n]);
    return maxOf(changesRad) - minOf(changesRad) < Math.PI / 2;
  };
  const inMain = new Set<number>();
  for (const top of range(fields.length).filter(isMainTop)) {
    inMain.add(top);
    for (const step of [-1, 1]) {
      for (let i = top; !inMain.has(next(i, step)) && fields[next(i, step)] <= fields[i] * RISE; i = next(i, step))
        inMain.add(next(i, step));
    }
  }
  const spanDeg = Math.abs(plan.sweep.toDeg - plan.sweep.fromDeg);
  const sides = range(fields.length).filter((i) => !inMain.has(i) && wrap360(circleDeg[i] - circleDeg[0]) <= spanDeg);
  const highest = maxOf(sides.map((i) => fields[i]));
  return { peakDeg, peakField, highestSideLobeDb: sides.length > 0 ? relativeDb(highest, peakField) : null };
}
