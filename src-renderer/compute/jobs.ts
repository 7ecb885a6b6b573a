import { type ArrayElement, arrayElements } from '../../shared/array/elements';
import type { Curve } from '../../shared/curves/curve';
import { cutCaveats } from '../../shared/curves/cut-limits';
import { drawingAnglesDeg, modelCurves } from '../../shared/curves/model-curves';
import { type Comparison, compareCurves } from '../../shared/metrics/comparison';
import { type Diagnosis, diagnose } from '../../shared/metrics/diagnosis';
import { analyseLobes, type LobeAnalysis } from '../../shared/metrics/lobes';
import type { Imported } from '../../shared/patterns/imported';
import { type ActiveReflection, activeReflections, type PortMatch, portMatches } from '../../shared/patterns/network';
import { elementCount } from '../../shared/plan/array-schema';
import { type Plan, pointCount, type Sweep } from '../../shared/plan/schema';
import { readingCurves, reconstructedCurve } from '../../shared/session/curves';
import type { Session } from '../../shared/session/session';
import { type Surfaces, type SurfacesInput, surfaces } from '../sphere/surfaces';

/** Points × elements that take about as long to work out, band and all, as to send to a worker and back. */
const SMALL_SWEEP_TERMS = 3000;

export interface Models {
  readonly plan: Plan;
  readonly elements: ArrayElement[];
  readonly curves: Curve[];
  readonly warnings: string[];
  /** About the cut itself, where `warnings` are about the imports. */
  readonly caveats: string[];
}

export interface PlannedCurve {
  readonly curve: Curve;
  /** The plan that it came from, which for an overlay is not the one being edited. */
  readonly plan: Plan;
}

export interface NetworkFigures {
  readonly matches: PortMatch[];
  readonly anglesDeg: number[];
  readonly active: ActiveReflection[];
  readonly warnings: string[];
}

interface JobTypes {
  models: [{ plan: Plan; span: 'sweep' | 'circle' }, Models];
  /** With `otherCut`: that cut, reconstructed from the element responses. */
  readings: [{ session: Session; live: boolean; otherCut?: Sweep }, Curve[]];
  lobes: [PlannedCurve, LobeAnalysis];
  comparison: [[PlannedCurve, PlannedCurve], Comparison];
  diagnosis: [Session, { sessionId: string; diagnosis?: Diagnosis }];
  network: [{ plan: Plan; id: string }, NetworkFigures | null];
  surfaces: [SurfacesInput, Surfaces];
}

export type JobName = keyof JobTypes;
export type JobInput<J extends JobName> = JobTypes[J][0];
export type JobOutput<J extends JobName> = JobTypes[J][1];

export const isSmallSweep = ({ sweep, array }: Plan): boolean =>
  pointCount(sweep) * elementCount(array) <= SMALL_SWEEP_TERMS;

const JOBS: { [J in JobName]: (input: JobInput<J>, imports: readonly Imported[]) => JobOutput<J> } = {
  models({ plan, span }, imports) {
    const { curves, warnings } = modelCurves(plan, imports, drawingAnglesDeg(plan, span));
    return { plan, elements: arrayElements(plan), curves, warnings, caveats: cutCaveats(plan) };
  },
  readings({ session, live, otherCut }) {
    const { plan, responses } = session;
    if (otherCut && responses) {
      const recut = { ...plan, sweep: otherCut };
      return [reconstructedCurve({ ...session, plan: recut }, responses, drawingAnglesDeg(recut, 'sweep'))];
    }
    // A large sweep's band waits for its end.
    return readingCurves(session, { band: !live || isSmallSweep(plan) });
  },
  lobes: ({ curve, plan }) => analyseLobes(curve, plan),
  comparison: ([first, second]) => compareCurves(first.curve, second.curve, first.plan, second.plan),
  diagnosis: (session, imports) => ({ sessionId: session.id, diagnosis: diagnose({ ...session, imports }) }),
  network({ plan, id }, imports) {
    const network = imports.find((item) => item.id === id);
    if (network?.kind !== 'network') return null;
    const anglesDeg = drawingAnglesDeg(plan, 'sweep');
    const matches = portMatches(network, plan.frequencyHz);
    const active = activeReflections(network, plan, anglesDeg);
    return {
      matches: matches.ports,
      anglesDeg,
      active: active.ports,
      warnings: [...matches.warnings, ...active.warnings],
    };
  },
  surfaces,
};

export const runJob = <J extends JobName>(job: J, input: JobInput<J>, imports: readonly Imported[]): JobOutput<J> =>
  JOBS[job](input, imports);
