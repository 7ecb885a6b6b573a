import { type ReactElement, useEffect } from 'react';
import { bandViewSchema } from '../../shared/band/charts';
import { keyOf } from '../../shared/plan/compare';
import { selectBand, selectBandChart } from '../store/band-slice';
import { useActions, useApp, useAppStore } from '../store/context';
import { selectOwnSession } from '../store/session-slice';
import './band.css';
import { ChartView } from './ChartView';
import { FrequencyCursor } from './FrequencyCursor';
import { GateFields } from './GateFields';
import { GateHandles } from './GateHandles';

/** One of the band's figures. The store holds it while it is shown, so that an export takes what is on screen. */
export function BandPlot(): ReactElement | null {
  const { request, setGate } = useActions();
  const store = useAppStore();
  const band = useApp(selectBand);
  const view = bandViewSchema.catch('map').parse(useApp((state) => state.view));
  const rangeDb = useApp((state) => state.rangeDb);
  const path = useApp((state) => selectOwnSession(state)?.path);
  const chosenGate = useApp((state) => selectOwnSession(state)?.session.plan.gate);
  const shown = useApp(selectBandChart);
  const gateKey = keyOf(band?.gate ?? null);
  // biome-ignore lint/correctness/useExhaustiveDependencies: another gate gives another chart.
  useEffect(() => {
    let wanted = true;
    if (path)
      void request('band:chart', { path, view, rangeDb }).then(
        (chart) => wanted && store.setState({ bandChart: chart && { chart, view, path } }),
      );
    return () => {
      wanted = false;
    };
  }, [request, store, path, view, rangeDb, gateKey]);
  if (!band || !shown) return null;
  const { chart } = shown;
  return (
    <div className="band-plot">
      {view === 'impulse' && <GateFields gate={chosenGate} applied={band.gate} onChange={setGate} />}
      <ChartView chart={chart}>
        {(scales) =>
          view === 'impulse'
            ? band.gate && <GateHandles gate={band.gate} scales={scales[0]} onChange={setGate} />
            : chart.panels.map((panel, i) => (
                <FrequencyCursor key={panel.upward.title} band={band} panel={panel} scales={scales[i]} />
              ))
        }
      </ChartView>
    </div>
  );
}
