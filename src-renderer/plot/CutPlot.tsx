import { type ReactElement, useCallback, useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { formatList } from '../../shared/format';
import { useActions, useApp } from '../store/context';
import { differenceChart, polarChart, rectangularChart } from './charts';
import { PlotlyChart } from './PlotlyChart';
import { pairOf, type Scene } from './scene';

export function CutPlot({ scene }: { scene: Scene }): ReactElement {
  const { addMarker } = useActions();
  const settings = useApp(
    useShallow(({ view, rangeDb, markersDeg, bandShown, pair }) => ({ view, rangeDb, markersDeg, bandShown, pair })),
  );
  const chart = useMemo(() => {
    const { view, pair, ...rest } = settings;
    const { sweep } = scene.plan;
    const plot = { ...rest, sweep, curves: scene.shown.map(({ curve }) => curve) };
    if (view === 'rectangular') return rectangularChart(plot);
    if (view !== 'difference') return polarChart(plot, view === 'sector');
    const curves = pairOf(scene, pair);
    return curves && differenceChart(curves[0].curve, curves[1].curve, sweep);
  }, [scene, settings]);
  const mark = useCallback((angleDeg: number) => addMarker(Number(angleDeg.toFixed(2))), [addMarker]);
  if (!chart) return <p className="plot-empty">A difference needs two curves. Import a file or measure.</p>;
  const label = `Plot of ${formatList(scene.shown.map(({ curve }) => curve.label)) || 'no curves'}`;
  return <PlotlyChart key={`${settings.view} ${scene.plan.sweep.cut}`} chart={chart} label={label} onPick={mark} />;
}
