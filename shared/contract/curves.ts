import * as z from 'zod';
import { type Curve, curveSchema } from '../curves/curve';
import type { Surfaces } from '../curves/surfaces';
import type { BeamFigures } from '../metrics/beam';
import type { Comparison } from '../metrics/comparison';
import type { Diagnosis } from '../metrics/diagnosis';
import type { LobeAnalysis } from '../metrics/lobes';
import type { Judgement } from '../metrics/verdict';
import type { ActiveReflection, PortMatch } from '../patterns/network';
import { limitsSchema } from '../plan/limits-schema';
import { planSchema } from '../plan/schema';
import { handles } from './imports';
import { path } from './workspace';

const model = z.strictObject({ plan: planSchema, imports: handles });

/** A curve and the plan that it came from, which for an overlay is not the one being edited. */
const plannedCurve = z.object({ curve: curveSchema, plan: planSchema });

export const curveRequests = {
  /** `reconstructFrom` is a session of this array that was read in another cut. */
  'curves:models': model.extend({ span: z.enum(['sweep', 'circle']), reconstructFrom: path.optional() }),
  'curves:surfaces': model.extend({ reconstructFrom: path.optional() }),
  'curves:network': model,
  'curves:lobes': plannedCurve,
  'curves:beam': plannedCurve,
  /** Without `limits`, the session's own. */
  'curves:verdict': z.strictObject({ path, limits: limitsSchema.optional() }),
  'curves:comparison': z.strictObject({ first: plannedCurve, second: plannedCurve }),
  'curves:diagnosis': z.strictObject({ path, imports: handles }),
};

export interface CurveReplies {
  /** `warnings` are about the imports, and `caveats` about the cut itself. */
  'curves:models': { curves: Curve[]; reconstructed?: Curve; warnings: string[]; caveats: string[] };
  'curves:surfaces': Surfaces;
  'curves:network': { matches: PortMatch[]; anglesDeg: number[]; active: ActiveReflection[]; warnings: string[] };
  'curves:lobes': LobeAnalysis;
  'curves:beam': BeamFigures;
  'curves:verdict': { sessionId: string; judgement?: Judgement };
  'curves:comparison': Comparison;
  'curves:diagnosis': { sessionId: string; diagnosis?: Diagnosis };
}
