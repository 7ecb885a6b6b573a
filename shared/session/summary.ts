import { bandWarnings } from '../band/at-frequency';
import { diagnoseStates, type StatesDiagnosis, stateWarnings } from '../beams/diagnosis';
import type { Curve } from '../curves/curve';
import { cutCaveats } from '../curves/cut-limits';
import { drawingAnglesDeg, modelCurves } from '../curves/model-curves';
import { maxOf } from '../math/statistics';
import { type BeamFigures, beamFigures } from '../metrics/beam';
import { type Comparison, compareCurves } from '../metrics/comparison';
import { type Diagnosis, diagnose } from '../metrics/diagnosis';
import { reachWarning } from '../metrics/lobe-intervals';
import { analyseLobes, type LobeAnalysis } from '../metrics/lobes';
import { type Judgement, judgeSession } from '../metrics/verdict';
import { curvePlan, readingCurves } from './curves';
import type { Session } from './session';

/** Everything that is worked out from a session, for `aflab summary` and the report. */
export interface SessionSummary {
  /** Over the sweep's range: the models, then what was read. */
  readonly curves: Curve[];
  readonly lobes: { readonly curve: Curve; readonly analysis: LobeAnalysis; readonly beam: BeamFigures }[];
  /** Undefined without limits. */
  readonly judgement?: Judgement;
  /** What was read against each model, then each simulation against theory. */
  readonly comparisons: ({ readonly first: Curve; readonly second: Curve } & Comparison)[];
  readonly diagnosis?: Diagnosis;
  readonly states?: StatesDiagnosis;
  /** The furthest that any generator drifted, as followed. Undefined if drift was never checked. */
  readonly largestDriftDeg?: number;
  readonly warnings: string[];
}

export function summarise(session: Session): SessionSummary {
  const { plan } = session;
  const models = modelCurves(plan, session.imports, drawingAnglesDeg(plan, 'sweep'));
  const read = readingCurves(session);
  const lines = read.filter(({ kind }) => kind !== 'spots');
  const [theory, ...simulations] = models.curves;
  const pairs = [
    ...lines.flatMap((first) => models.curves.map((second) => ({ first, second }))),
    ...simulations.map((first) => ({ first, second: theory })),
  ];
  const driftsDeg = session.drift.flatMap(({ driftDeg }) => driftDeg.map(Math.abs));
  const failedChecks = session.checks?.checks.filter(({ verdict }) => verdict !== 'pass') ?? [];
  const diagnosis = diagnose(session);
  const states = session.states && diagnoseStates(session.states, plan.frequencyHz);
  const lobes = [...models.curves, ...lines].map((curve) => {
    const analysis = analyseLobes(curve, plan);
    return { curve, analysis, beam: beamFigures(curve, plan, analysis) };
  });
  return {
    curves: [...models.curves, ...read],
    lobes,
    judgement: judgeSession(session),
    comparisons: pairs.map((pair) => ({ ...pair, ...compareCurves(pair.first, pair.second, plan) })),
    diagnosis,
    states,
    largestDriftDeg: driftsDeg.length > 0 ? maxOf(driftsDeg) : undefined,
    warnings: [
      ...failedChecks.map(({ detail }) => detail),
      ...session.notices.filter(({ severity }) => severity === 'warning').map(({ text }) => text),
      ...bandWarnings(session),
      ...stateWarnings(states),
      ...(diagnosis?.warnings ?? []),
      ...lines.flatMap((curve) => reachWarning(curve, lobes[0].analysis) ?? []),
      ...cutCaveats(curvePlan(session)),
      ...models.warnings,
    ],
  };
}
