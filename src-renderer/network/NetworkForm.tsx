import type { ReactElement } from 'react';
import { elementCount } from '../../shared/plan/array-schema';
import { type BenchConfig, hasNetworkAnalyzer, type NetworkBench } from '../../shared/plan/bench-schema';
import { Found } from '../bench/Found';
import { VisaFields } from '../bench/GeneratorForm';
import { InstrumentCard } from '../bench/InstrumentCard';
import { ModelField } from '../bench/InstrumentSettings';
import { Button, Group } from '../controls/blocks';
import { choicesOf, Segmented } from '../controls/fields';
import { useActions, useApp } from '../store/context';
import { selectPlan, selectWiring } from '../store/plan-slice';
import { AnalyzerDiagram } from './AnalyzerDiagram';
import { BandFields } from './BandFields';
import { BLANK_SWITCH, SwitchFields } from './SwitchFields';

const WIRINGS = choicesOf({ 'by-hand': 'By hand, with one cable', switch: 'By a switch' });

export function NetworkSetup(): ReactElement {
  const count = useApp((state) => elementCount(selectPlan(state).array));
  return (
    <>
      <AnalyzerDiagram count={count} withSwitch={useApp(selectWiring) === 'switch'} />
      <BandFields />
    </>
  );
}

export function AnalyzerCard({ networkAnalyzer }: Pick<NetworkBench, 'networkAnalyzer'>): ReactElement {
  const role = 'network-analyzer';
  const settings = <ModelField at="bench.networkAnalyzer" role={role} />;
  return (
    <InstrumentCard id="analyzer" label="network analyzer" resource={networkAnalyzer.resource} settings={settings} />
  );
}

export function NetworkForm({ bench }: { bench: BenchConfig }): ReactElement | null {
  const { discover, addProfile, setField } = useActions();
  if (!hasNetworkAnalyzer(bench)) return null;
  const { channels } = bench;
  return (
    <>
      <Group title="Instruments">
        <div className="row">
          <Button onClick={discover}>Find instruments</Button>
          <Button onClick={addProfile}>Add a profile…</Button>
        </div>
        <Found places={[{ name: 'Analyzer', at: 'bench.networkAnalyzer' }]} />
        <AnalyzerCard networkAnalyzer={bench.networkAnalyzer} />
        <p className="hint">
          For a NanoVNA or a LiteVNA, give its port, such as ASRL3::INSTR, and choose its model under Settings.
        </p>
      </Group>
      <Group title="Selecting the elements">
        <Segmented
          label="Elements are selected"
          value={channels === 'by-hand' ? channels : 'switch'}
          choices={WIRINGS}
          onChange={(wiring) => setField('bench.channels', wiring === 'switch' ? BLANK_SWITCH : wiring)}
        />
        {channels !== 'by-hand' && <SwitchFields channels={channels} />}
      </Group>
      <Group title="The whole bench">
        <VisaFields />
      </Group>
    </>
  );
}
