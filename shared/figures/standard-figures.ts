import type { Curve } from '../curves/curve';
import { drawingAnglesDeg, drawnModels } from '../curves/model-curves';
import { levelsAt } from '../curves/sample';
import { defaultStyles } from '../curves/style';
import { formatFrequency } from '../format';
import { maxOf } from '../math/statistics';
import type { Imported } from '../patterns/imported';
import type { Plan } from '../plan/schema';
import { LabError } from '../problem';
import { readingCurves } from '../session/curves';
import { isReconstructed, type Session } from '../session/session';
import { describeArray } from '../session/wording';
import type { Figure, FigureView } from './figure';

const RANGE_DB = 40;

function figureOf(plan: Plan, title: string, curves: readonly Curve[], view: FigureView): Figure {
  const styles = defaultStyles(curves.map(({ kind }) => kind));
  // A taper's side lobes must show, however low they are designed to be.
  const sideLobeDb = 'sideLobeDb' in plan.taper ? Math.abs(plan.taper.sideLobeDb) : 0;
  return {
    title,
    subtitle: `${describeArray(plan.array)}, ${formatFrequency(plan.frequencyHz)}`,
    curves: curves.map((curve, i) => ({ ...curve, ...styles[i] })),
    view,
    cut: plan.sweep,
    rangeDb: Math.min(100, Math.max(RANGE_DB, Math.ceil(sideLobeDb / 10 + 1) * 10)),
    markersDeg: [],
  };
}

/** Readings know only the sweep's own peak, so a model drawn beyond the sweep must be put on that scale. */
function onSweepScale(curve: Curve, plan: Plan): Curve {
  const peakDb = maxOf(levelsAt(curve, drawingAnglesDeg(plan, 'sweep')).map((levelDb) => levelDb ?? -Infinity));
  if (peakDb === -Infinity) return curve;
  return {
    ...curve,
    levelsDb: curve.levelsDb.map((levelDb) => (levelDb === null ? null : levelDb - peakDb)),
    nulls: curve.nulls?.map((dip) => ({ ...dip, levelDb: dip.levelDb - peakDb })),
  };
}

/** Everything that a session holds: its models and what was read. */
export function sessionFigure(session: Session, view?: FigureView): Figure {
  const { plan, imports, label } = session;
  const shown = view ?? (Math.abs(plan.sweep.toDeg - plan.sweep.fromDeg) > 180 ? 'circle' : 'sector');
  const curves = drawnModels(plan, imports, shown === 'circle' ? 'circle' : 'sweep').curves;
  const models = shown === 'circle' ? curves.map((curve) => onSweepScale(curve, plan)) : curves;
  return { ...figureOf(plan, label.name, [...models, ...readingCurves(session)], shown), limits: plan.limits };
}

/** The paper simulates the method itself; a far field stands in where there are no per-port files. */
const simulationIn = (curves: readonly Curve[]): Curve | undefined =>
  curves.find(({ kind }) => kind === 'simulated') ?? curves.find(({ kind }) => kind === 'far-field');

export type PaperFigure = 'theory' | 'measurement';

/** The paper's first figure: theory with simulation on the full circle. */
function theoryFigure(plan: Plan, imports: readonly Imported[]): Figure {
  const curves = drawnModels(plan, imports, 'circle').curves;
  const simulation = simulationIn(curves);
  const title = `${plan.name}: theory${simulation ? ' and simulation' : ''}`;
  return figureOf(plan, title, simulation ? [curves[0], simulation] : [curves[0]], 'circle');
}

/** Its second: measurement with simulation on 0–180°. Theory stands in where there is no simulation. */
function measurementFigure(imports: readonly Imported[], session?: Session): Figure {
  const read = session ? readingCurves(session) : [];
  if (!session || read.length === 0) {
    throw new LabError('There is no measurement to draw.', 'Measure the array, or open a session.');
  }
  const { plan, label } = session;
  const models = drawnModels(plan, imports, 'sweep').curves;
  const simulation = simulationIn(models) ?? simulationIn(drawnModels(plan, session.imports, 'sweep').curves);
  const what = isReconstructed(session) ? 'reconstruction' : 'measurement';
  const title = `${label.name}: ${what} and ${simulation ? 'simulation' : 'theory'}`;
  return figureOf(plan, title, [...read, simulation ?? models[0]], 'sector');
}

export const paperFigure = (which: PaperFigure, plan: Plan, imports: readonly Imported[], session?: Session): Figure =>
  which === 'theory' ? theoryFigure(plan, imports) : measurementFigure(imports, session);
