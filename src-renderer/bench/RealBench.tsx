import { type ReactElement, useState } from 'react';
import type { FoundInstrument } from '../../shared/bench/status';
import { MAX_GENERATORS } from '../../shared/limits';
import type { GeneratorBench } from '../../shared/plan/bench-schema';
import { Button, Group, Notes } from '../controls/blocks';
import { NumberField, SelectField, Toggle } from '../controls/fields';
import { type Column, Table } from '../controls/Table';
import { BLANK_BENCH } from '../plan/draft';
import { PlanNumber, PlanText } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { FOUND_LIST_ID, InstrumentCard } from './InstrumentCard';

interface Props {
  readonly bench: GeneratorBench;
}

const WAYS = { mdns: 'LAN', serial: 'Serial', visa: 'VISA' } as const;

export function NamedBenches({ bench }: Props): ReactElement {
  const { switchBench, saveBench, deleteBench } = useActions();
  const benches = useApp((state) => state.benches);
  const savedName = benches.find(({ name }) => name === bench.name?.trim())?.name;
  return (
    <div className="fields">
      <SelectField
        label="Saved benches"
        value={savedName ?? ''}
        choices={[['', 'New bench'], ...benches.map(({ name = '' }) => [name, name] as const)]}
        onChange={(chosen) => switchBench(benches.find(({ name }) => name === chosen) ?? BLANK_BENCH)}
      />
      <PlanText field="bench.name" label="Bench name" />
      <div className="toggle">
        <Button aria-label="Save this bench" disabled={!bench.name?.trim()} onClick={saveBench}>
          Save
        </Button>
        <Button
          aria-label="Delete this bench"
          disabled={!savedName}
          onClick={() => savedName && deleteBench(savedName)}
        >
          Delete
        </Button>
      </div>
    </div>
  );
}

function Found({ bench }: Props): ReactElement | null {
  const { setField } = useActions();
  const discovery = useApp((state) => state.discovery);
  if (discovery === undefined) return null;
  if (discovery === 'searching') return <p role="status">Searching…</p>;
  const blank = bench.generators.findIndex(({ resource }) => resource === '');
  const use =
    (field: string, text: string, disabled = false): Column<FoundInstrument>['cell'] =>
    ({ resource }) => (
      <Button look="quiet" disabled={disabled} onClick={() => setField(`${field}.resource`, resource)}>
        {text}
      </Button>
    );
  const columns: Column<FoundInstrument>[] = [
    {
      title: 'Use as',
      text: true,
      cell: use(`bench.generators[${blank}]`, blank < 0 ? 'Generator' : `Generator ${blank + 1}`, blank < 0),
    },
    { title: 'Or as', text: true, cell: use('bench.receiver', 'Receiver') },
    { title: 'Found', text: true, cell: ({ via, description }) => `${WAYS[via]}: ${description}` },
    { title: 'Resource', text: true, cell: ({ resource }) => resource },
  ];
  return (
    <>
      {discovery.found.length > 0 ? (
        <Table label="Instruments found" rows={discovery.found} columns={columns} />
      ) : (
        <p role="status">No instrument announced itself. Type its resource instead.</p>
      )}
      <Notes texts={discovery.notes} />
      <datalist id={FOUND_LIST_ID}>
        {discovery.found.map(({ resource, description }) => (
          <option key={resource} value={resource} label={description} />
        ))}
      </datalist>
    </>
  );
}

/** It is set with a button, so that the "-1" on the way to "-15" is never in force. */
function PcLevelLimit(): ReactElement {
  const { pcLevelLimit } = useActions();
  const limitDbm = useApp((state) => state.pcLevelLimitDbm);
  const [typed, setTyped] = useState<{ dbm?: number }>();
  const save = (): Promise<void> => pcLevelLimit(typed?.dbm ?? null).then(() => setTyped(undefined));
  return (
    <Group title="This PC">
      <div className="fields">
        <NumberField
          label="Limit for this PC"
          unit="dBm"
          placeholder="none"
          value={typed ? typed.dbm : limitDbm}
          onChange={(dbm) => setTyped({ dbm })}
        />
        <div className="toggle">
          <Button disabled={!typed || Number.isNaN(typed.dbm)} onClick={save}>
            Set the limit
          </Button>
        </div>
      </div>
      <p className="hint">
        It holds for every real bench and for the aflab command. No plan, session or profile can raise it.
      </p>
    </Group>
  );
}

export function RealInstruments({ bench }: Props): ReactElement {
  const { discover, addProfile, setField } = useActions();
  const { generators, source, receiver } = bench;
  // For a board or a multi-channel instrument, which would otherwise be typed once per element.
  const share = (): void =>
    setField(
      'bench.generators',
      generators.map((_, n) => ({ ...generators[0], channel: n + 1 })),
    );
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
        <Found bench={bench} />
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
        <div className="fields">
          <PlanNumber field="bench.levelLimitDbm" label="Level limit" unit="dBm" placeholder="none" />
          <PlanText
            field="bench.gpibAdapter"
            label="GPIB adapter"
            span={2}
            placeholder="PRLGX-TCPIP::host::1234::INTFC"
          />
          <PlanText field="bench.visaLibrary" label="VISA library" span={3} placeholder="found by itself" />
        </div>
      </Group>
      <PcLevelLimit />
    </>
  );
}
