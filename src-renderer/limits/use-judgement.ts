import { useMemo } from 'react';
import type { Judgement } from '../../shared/metrics/verdict';
import { hasLimits } from '../../shared/plan/limits-schema';
import { useApp } from '../store/context';
import { selectJudged, selectLimits } from '../store/library-slice';
import { useCurves } from '../store/use-curves';

/** The run on screen against the limits on screen. Undefined without either, and while it is being worked out. */
export function useJudgement(): Judgement | undefined {
  const [judged, limits] = [useApp(selectJudged), useApp(selectLimits)];
  const wanted = judged && hasLimits(limits);
  const { value } = useCurves(
    'curves:verdict',
    useMemo(() => (wanted ? { path: judged.path, limits } : undefined), [wanted, judged, limits]),
  );
  return wanted && value?.sessionId === judged.session.id ? value.judgement : undefined;
}
