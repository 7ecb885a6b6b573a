import { type ReactElement, useCallback, useEffect } from 'react';
import type { Chart } from './charts';
import { paletteOf } from './palette';
import { useRedraw } from './use-redraw';

/** Read by the benchmark of the launch. */
const FIRST_PLOT = 'first-plot';
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: 'reset' } as const;

/** It is most of the window's code, so the rest is drawn without waiting for it. */
const loading = import('./plotly');

interface Props {
  readonly chart: Chart;
  /** Without it, this is a layer of another chart. */
  readonly label?: string;
  /** Plotly's own hover and zoom are off. */
  readonly still?: boolean;
}

export function PlotlyChart({ chart, label, still }: Props): ReactElement {
  const draw = useCallback(
    async (element: HTMLDivElement): Promise<void> => {
      const { Plotly } = await loading;
      if (!element.isConnected) return;
      const { data, layout } = chart(paletteOf(element));
      const size = { width: element.clientWidth, height: element.clientHeight };
      await Plotly.react(element, data, { ...layout, ...size }, { ...CONFIG, staticPlot: still });
      const hasCurve = data.some((each) => Reflect.get(each, 'meta') !== 'none');
      if (hasCurve && performance.getEntriesByName(FIRST_PLOT).length === 0) performance.mark(FIRST_PLOT);
    },
    [chart, still],
  );
  const ref = useRedraw(draw);
  useEffect(() => {
    const element = ref.current;
    return () => void loading.then(({ Plotly }) => element && Plotly.purge(element));
  }, [ref]);
  if (!label) return <div ref={ref} className="chart layer" aria-hidden="true" />;
  return <div ref={ref} className="chart" role="img" aria-label={label} />;
}
