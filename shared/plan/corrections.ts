import type { GainPhase, Plan } from './schema';

/** Over the air, the alignment would absorb any correction. */
export const correctionOf = (plan: Plan, element: number): GainPhase =>
  (plan.alignment.method === 'over-the-air' ? undefined : plan.corrections?.[element]) ?? { gainDb: 0, phaseDeg: 0 };
