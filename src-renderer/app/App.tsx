import { type ReactElement, useEffect, useMemo, useRef } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { PromptCard } from '../align/PromptCard';
import { ArrayStep } from '../array/ArrayStep';
import { BenchOfferCard } from '../bench/BenchOfferCard';
import { BenchStep } from '../bench/BenchStep';
import { KINDS, type StepPanels } from '../bench/kinds';
import { CompareStep } from '../compare/CompareStep';
import { HelpPanel } from '../help/HelpPanel';
import { LibraryStep } from '../library/LibraryStep';
import { MeasureStep } from '../measure/MeasureStep';
import { kindOfWiring } from '../plan/bench-drafts';
import { PlotPanel } from '../plot/PlotPanel';
import { SimulationStep } from '../simulation/SimulationStep';
import { useActions, useApp } from '../store/context';
import { selectWiring } from '../store/plan-slice';
import { STEPS, type Step } from '../store/steps';
import { DropVeil } from './DropVeil';
import { FigureExport } from './FigureExport';
import { Guard } from './Guard';
import { Messages } from './Messages';
import { RfWarning } from './RfWarning';
import { StatusBar } from './StatusBar';
import { StepsContext } from './StepFrame';
import { TopBar } from './TopBar';

const COMMON_STEPS: StepPanels = {
  array: ArrayStep,
  simulation: SimulationStep,
  bench: BenchStep,
  measure: MeasureStep,
  compare: CompareStep,
  library: LibraryStep,
};

/** The plot is no help in these, so they take its place. It stays drawn behind them. */
const WIDE_STEPS: readonly Step[] = ['bench', 'beams', 'library'];

export function App(): ReactElement {
  const { show } = useActions();
  const step = useApp((state) => state.step);
  const wiring = useApp(selectWiring);
  const panels = useMemo(() => ({ ...COMMON_STEPS, ...KINDS[kindOfWiring(wiring)].steps(wiring) }), [wiring]);
  const steps = useMemo(() => STEPS.filter((each) => panels[each]), [panels]);
  const StepPanel = panels[step];
  useEffect(() => {
    if (!StepPanel) show('bench');
  }, [StepPanel, show]);
  const shown = useRef(step);
  // The Next button that had the focus has gone with its step. At launch, Tab starts from the top.
  useEffect(() => {
    if (shown.current !== step && document.activeElement === document.body)
      document.querySelector<HTMLElement>('.step-head h1')?.focus();
    shown.current = step;
  }, [step]);
  const wide = WIDE_STEPS.includes(step);
  const side = (
    <div className={wide ? 'side wide' : 'side'}>
      <div className="interruptions stack">
        <RfWarning />
        <PromptCard />
        <BenchOfferCard />
        <Messages />
      </div>
      <Guard key={step} name="This step">
        {StepPanel && <StepPanel />}
      </Guard>
    </div>
  );
  return (
    <StepsContext value={steps}>
      <div className="window">
        <TopBar />
        <main className="workspace">
          {wide && side}
          <Group className={wide ? 'covered' : undefined} disabled={wide}>
            <Panel defaultSize="31.2%" minSize={360}>
              {!wide && side}
            </Panel>
            <Separator className="splitter" aria-label="Width of the step" />
            <Panel minSize={480}>
              <Guard name="The plot">
                <PlotPanel />
              </Guard>
            </Panel>
          </Group>
          <HelpPanel />
        </main>
        <StatusBar />
        <FigureExport />
        <DropVeil />
      </div>
    </StepsContext>
  );
}
