import type { PlotlyHTMLElement } from 'plotly.js';
import { type ReactElement, useCallback, useEffect, useRef } from 'react';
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
  readonly label: string;
  /** A point of a curve was clicked. Must not change. */
  onPick(angleDeg: number): void;
}

function listenForPicks(plot: PlotlyHTMLElement, onPick: Props['onPick']): void {
  plot.on('plotly_click', ({ points: [{ x }] }) => typeof x === 'number' && onPick(x));
  // A polar plot that cannot be dragged reports no clicks, so the point under the pointer is taken.
  let hoveredDeg: unknown;
  plot.on('plotly_hover', ({ points: [point] }) => {
    hoveredDeg = Reflect.get(point, 'theta');
  });
  plot.on('plotly_unhover', () => {
    hoveredDeg = undefined;
  });
  plot.addEventListener('pointerdown', () => typeof hoveredDeg === 'number' && onPick(hoveredDeg));
}

export function PlotlyChart({ chart, label, onPick }: Props): ReactElement {
  const listening = useRef(false);
  const draw = useCallback(
    async (element: HTMLDivElement): Promise<void> => {
      const { Plotly } = await loading;
      if (!element.isConnected) return;
      const { data, layout } = chart(paletteOf(element));
      const size = { width: element.clientWidth, height: element.clientHeight };
      const plot = await Plotly.react(element, data, { ...layout, ...size }, CONFIG);
      if (data.length > 0 && performance.getEntriesByName(FIRST_PLOT).length === 0) performance.mark(FIRST_PLOT);
      if (listening.current) return;
      listening.current = true;
      listenForPicks(plot, onPick);
    },
    [chart, onPick],
  );
  const ref = useRedraw(draw);
  useEffect(() => {
    const element = ref.current;
    return () => void loading.then(({ Plotly }) => element && Plotly.purge(element));
  }, [ref]);
  return <div ref={ref} className="chart" role="img" aria-label={label} />;
}
