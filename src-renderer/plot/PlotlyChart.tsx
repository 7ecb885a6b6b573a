import { type ReactElement, useCallback, useEffect, useRef } from 'react';
import type { Chart } from './charts';
import { paletteOf } from './palette';
import { Plotly } from './plotly';
import { useRedraw } from './use-redraw';

const CONFIG = { displayModeBar: false, showTips: false, doubleClick: 'reset' } as const;

interface Props {
  readonly chart: Chart;
  readonly label: string;
  /** A point of a curve was clicked. Must not change. */
  onPick(angleDeg: number): void;
}

export default function PlotlyChart({ chart, label, onPick }: Props): ReactElement {
  const listening = useRef(false);
  const draw = useCallback(
    async (element: HTMLDivElement): Promise<void> => {
      const { data, layout } = chart(paletteOf(element));
      const size = { width: Math.max(10, element.clientWidth), height: Math.max(10, element.clientHeight) };
      const plot = await Plotly.react(element, data, { ...layout, ...size }, CONFIG);
      if (listening.current) return;
      listening.current = true;
      plot.on('plotly_click', ({ points: [point] }) => onPick(Number(Reflect.get(point, 'theta') ?? point.x)));
    },
    [chart, onPick],
  );
  const ref = useRedraw(draw);
  useEffect(() => {
    const element = ref.current;
    return () => void (element && Plotly.purge(element));
  }, [ref]);
  return <div ref={ref} className="chart" role="img" aria-label={label} />;
}
