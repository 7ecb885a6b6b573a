import type { ReactElement } from 'react';
import { elementCount } from '../../shared/plan/array-schema';
import {
  type BenchConfig,
  hasFiles,
  hasGenerators,
  hasNetworkAnalyzer,
  hasPhaser,
} from '../../shared/plan/bench-schema';
import { Found } from '../bench/Found';
import { VisaFields } from '../bench/GeneratorForm';
import { InstrumentCard } from '../bench/InstrumentCard';
import { WiringDiagram } from '../bench/WiringDiagram';
import { Button, Group, Note } from '../controls/blocks';
import { choicesOf, SelectField } from '../controls/fields';
import { BandFields } from '../network/BandFields';
import { AnalyzerCard } from '../network/NetworkForm';
import { PlanText } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectPlan } from '../store/plan-slice';
import { BoardFields } from './BoardFields';
import { type ReadBy, readByOf, selectReadBy, withReadBy } from './board';
import { StatesFields } from './StatesFields';
import './beams.css';

const BENCHES = choicesOf<ReadBy>({
  analyzer: 'A board and a network analyzer',
  power: 'A board, a source and a receiver of power',
  phaser: 'ADI CN0566 Phaser',
});

/** The kit's own array. */
const PHASER_PLAN = { frequencyHz: 10.525e9, array: { kind: 'linear', count: 8, spacingM: 0.014 } } as const;

function PhaserArray(): ReactElement | null {
  const { editPlan } = useActions();
  const { array, frequencyHz } = useApp(selectPlan);
  const isOwn = array.kind === 'linear' && array.count === 8 && array.spacingM === PHASER_PLAN.array.spacingM;
  if (isOwn && frequencyHz >= 9.9e9 && frequencyHz <= 10.8e9) return null;
  return (
    <Note tone="warn">
      The Phaser is a line of 8, 14 mm apart, and its source is near 10.525&nbsp;GHz.{' '}
      <Button onClick={() => editPlan({ ...PHASER_PLAN, band: undefined, corrections: undefined })}>
        Use that array
      </Button>
    </Note>
  );
}

/** What holds in the virtual chamber too. */
export function BeamformerSetup(): ReactElement {
  const { array, horn } = useApp(selectPlan);
  const readBy = useApp(selectReadBy);
  return (
    <>
      {readBy === 'phaser' ? (
        <PhaserArray />
      ) : (
        <WiringDiagram count={elementCount(array)} board analyzer={readBy === 'analyzer'} distanceM={horn.distanceM} />
      )}
      <StatesFields />
      {readBy === 'analyzer' && <BandFields />}
    </>
  );
}

function PhaserFields(): ReactElement {
  const identified = useApp((state) => state.identified);
  return (
    <Group title="Instruments">
      <div className="fields pairs">
        <PlanText field="bench.phaser.uri" label="Phaser" required placeholder="ip:phaser.local" />
        <PlanText field="bench.phaser.sdrUri" label="Its Pluto" required placeholder="ip:phaser.local:50901" />
      </div>
      <p className="hint">
        The Phaser receives. Put its free-running source where the horn would stand, and switch that on by hand.
      </p>
      {identified?.instruments.map(({ id }) => (
        <InstrumentCard key={id} id={id} />
      ))}
    </Group>
  );
}

export function BeamformerForm({ bench }: { bench: BenchConfig }): ReactElement | null {
  const { discover, addProfile, switchBench } = useActions();
  if (hasFiles(bench)) return null;
  const choice = (
    <SelectField
      label="The bench is"
      value={readByOf(bench)}
      choices={BENCHES}
      onChange={(readBy) => switchBench(withReadBy(bench, readBy), 'beamformer')}
    />
  );
  if (hasPhaser(bench)) {
    return (
      <>
        {choice}
        <PhaserFields />
      </>
    );
  }
  const readers = hasGenerators(bench)
    ? ([
        { name: 'Source', at: 'bench.source' },
        { name: 'Receiver', at: 'bench.receiver' },
      ] as const)
    : ([{ name: 'Analyzer', at: 'bench.networkAnalyzer' }] as const);
  return (
    <>
      {choice}
      <Group title="Instruments">
        <div className="row">
          <Button onClick={discover}>Find instruments</Button>
          <Button onClick={addProfile}>Add a profile…</Button>
        </div>
        <Found places={readers} />
        {hasNetworkAnalyzer(bench) ? (
          <AnalyzerCard networkAnalyzer={bench.networkAnalyzer} />
        ) : (
          <>
            <InstrumentCard id="source" resource={bench.source?.resource ?? ''} />
            <InstrumentCard id="receiver" resource={bench.receiver.resource} />
          </>
        )}
      </Group>
      <BoardFields bench={bench} />
      <Group title="The whole bench">
        <VisaFields />
      </Group>
    </>
  );
}
