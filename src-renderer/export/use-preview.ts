import { useEffect, useState } from 'react';
import type { Result } from '../../shared/contract/contract';
import type { FigurePreview } from '../../shared/contract/exports';
import type { Chart } from '../../shared/figures/chart';
import type { Figure } from '../../shared/figures/figure';
import type { FigureOptions } from '../../shared/figures/options';
import type { Requester } from './actions';

/** Long enough that typing a number draws once. */
const PAUSE_MS = 120;

interface Preview {
  readonly outcome?: Result<FigurePreview>;
  /** False while the picture is still that of earlier choices. */
  readonly current: boolean;
}

/** Without options, which is how a wrong entry shows, the last picture stays. */
export function usePreview(request: Requester, figure: Figure | Chart, options?: FigureOptions): Preview {
  const [drawn, setDrawn] = useState<{
    figure: Figure | Chart;
    options: FigureOptions;
    outcome: Result<FigurePreview>;
  }>();
  const current = drawn?.figure === figure && drawn.options === options;
  useEffect(() => {
    if (!options || current) return undefined;
    let wanted = true;
    const timer = setTimeout(async () => {
      const outcome = await request('export:preview', { figure, options });
      if (wanted) setDrawn({ figure, options, outcome });
    }, PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [request, figure, options, current]);
  return { outcome: drawn?.outcome, current };
}
