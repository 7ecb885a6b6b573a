import type { ReactElement } from 'react';
import { MAX_GENERATORS } from '../../shared/limits';
import { elementCount } from '../../shared/plan/array-schema';
import { type BenchConfig, hasGenerators } from '../../shared/plan/bench-schema';
import { Button, Group, Note } from '../controls/blocks';
import { Toggle } from '../controls/fields';
import { PlanText } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectBenchDraft, selectPlan } from '../store/plan-slice';
import { Found } from './Found';
import { InstrumentCard } from './InstrumentCard';
import { WiringDiagram } from './WiringDiagram';

export function GeneratorDiagram(): ReactElement {
  const bench = useApp(selectBenchDraft);
  const { array, horn } = useApp(selectPlan);
  const count = elementCount(array);
  return (
    <>
      {count > MAX_GENERATORS && (
        <Note tone="warn">
          A bench has at most {MAX_GENERATORS} generators, so this array can be drawn but not measured.
        </Note>
      )}
      <WiringDiagram count={count} board={hasGenerators(bench) && !!bench.source} distanceM={horn.distanceM} />
    </>
  );
}

/** For any bench whose instruments have VISA resources. */
export function VisaFields(): ReactElement {
  return (
    <div className="fields pairs">
      <PlanText field="bench.gpibAdapter" label="GPIB adapter" placeholder="PRLGX-TCPIP::host::1234::INTFC" />
      <PlanText field="bench.visaLibrary" label="VISA library" placeholder="found by itself" />
    </div>
  );
}

export function GeneratorForm({ bench }: { bench: BenchConfig }): ReactElement | null {
  const { discover, addProfile, setField, notify } = useActions();
  if (!hasGenerators(bench)) return null;
  const { generators, source, receiver } = bench;
  const blank = generators.findIndex(({ resource }) => resource === '');
  // For a board or a multi-channel instrument, which would otherwise be typed once per element.
  function share(): void {
    setField(
      'bench.generators',
      generators.map((_, n) => ({ ...generators[0], channel: n + 1 })),
    );
    notify({
      tone: 'good',
      text: 'Each element is now a channel of generator 1.',
      action: { label: 'Undo', run: () => setField('bench.generators', generators) },
    });
  }
  return (
    <>
      <Group title="Instruments">
        <div className="row">
          <Button onClick={discover}>Find instruments</Button>
          <Button onClick={addProfile}>Add a profile…</Button>
          <Button
            disabled={generators[0].resource === '' || generators.length < 2}
            title="Each element takes the next channel of generator 1’s instrument"
            onClick={share}
          >
            All on generator 1
          </Button>
        </div>
        <Found
          places={[
            blank < 0 ? { name: 'Generator' } : { name: `Generator ${blank + 1}`, at: `bench.generators[${blank}]` },
            { name: 'Receiver', at: 'bench.receiver' },
          ]}
        />
        {generators
          .slice(0, MAX_GENERATORS)
          .map(({ resource }, n) => [n + 1, resource] as const)
          .map(([id, resource]) => (
            <InstrumentCard key={id} id={id} resource={resource} />
          ))}
        {source && <InstrumentCard id="source" resource={source.resource} />}
        <InstrumentCard id="receiver" resource={receiver.resource} />
      </Group>
      <Group title="The whole bench">
        <Toggle
          label="One source feeds a phase-shifter board"
          value={source !== undefined}
          onChange={(on) =>
            setField('bench.source', on ? { resource: '', levelDbm: generators[0].levelDbm } : undefined)
          }
        />
        <VisaFields />
      </Group>
    </>
  );
}
