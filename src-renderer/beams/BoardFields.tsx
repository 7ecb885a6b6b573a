import { type ReactElement, useState } from 'react';
import { MAX_GENERATORS } from '../../shared/limits';
import { type ChannelConfig, channelsOf, type GeneratorBench, type NetworkBench } from '../../shared/plan/bench-schema';
import { FOUND_LIST_ID, InstrumentCard } from '../bench/InstrumentCard';
import { LinkFields, ModelField } from '../bench/InstrumentSettings';
import { Button, Group } from '../controls/blocks';
import { type Choices, SelectField, TextField, Toggle } from '../controls/fields';
import { PlanNumber, PlanSelect } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { channelsField, isOneBoard, onOneBoard } from './board';
import { ControllerForm } from './ControllerForm';

/** A board's profile is a generator's, without a frequency. */
const BOARD_ROLE = 'generator';
const SIGN_LABEL = 'A higher value';
const SIGNS: Choices<-1 | undefined> = [
  [undefined, 'Leads'],
  [-1, 'Lags'],
];

interface Props {
  readonly bench: GeneratorBench | NetworkBench;
}

/** Its address, model and sign hold for every element. */
function OneBoard({ bench }: Props): ReactElement {
  const { setField } = useActions();
  const models = useApp((state) => state.profiles).filter(({ board }) => board);
  const showBlank = useApp((state) => state.showBlankIssues);
  const [field, channels] = [channelsField(bench), channelsOf(bench) ?? []];
  const [{ resource, profile, phaseSign }] = channels;
  const setAll = (changes: Partial<ChannelConfig>): void => setField(field, onOneBoard(channels, changes));
  const choices: Choices<string | undefined> = [
    [undefined, 'From its identity'],
    ...models.map(({ id, model, custom }) => [id, custom ? `${model} (your profile)` : model] as const),
    ...(profile === undefined || models.some(({ id }) => id === profile) ? [] : [[profile, profile] as const]),
  ];
  return (
    <>
      <div className="fields">
        <TextField
          label="Board"
          placeholder="ASRL3::INSTR"
          list={FOUND_LIST_ID}
          value={resource}
          issue={showBlank && resource.trim() === '' ? 'needs an address' : undefined}
          onChange={(text) => setAll({ resource: text })}
        />
        <SelectField
          label="Board model"
          span={2}
          value={profile}
          choices={choices}
          onChange={(id) => setAll({ profile: id })}
        />
        <SelectField
          label={SIGN_LABEL}
          value={phaseSign === -1 ? phaseSign : undefined}
          choices={SIGNS}
          onChange={(sign) => setAll({ phaseSign: sign })}
        />
        <LinkFields at={`${channelsField(bench)}[0]`} resource={resource} />
      </div>
      <InstrumentCard id={1} label="the board’s channel 1" />
    </>
  );
}

function EachElement({ bench }: Props): ReactElement[] {
  return (channelsOf(bench) ?? []).slice(0, MAX_GENERATORS).map(({ resource }, n) => {
    const at = `${channelsField(bench)}[${n}]` as const;
    const settings = (
      <>
        <ModelField at={at} role={BOARD_ROLE} />
        <PlanNumber field={`${at}.channel`} label="Channel" placeholder="first" />
        <PlanSelect field={`${at}.phaseSign`} label={SIGN_LABEL} choices={SIGNS} />
      </>
    );
    return <InstrumentCard key={at} id={n + 1} label={`element ${n + 1}`} resource={resource} settings={settings} />;
  });
}

export function BoardFields({ bench }: Props): ReactElement {
  const { setField, notify } = useActions();
  const [field, channels] = [channelsField(bench), channelsOf(bench) ?? []];
  const [apart, setApart] = useState(false);
  const [describing, setDescribing] = useState(false);
  const oneBoard = !apart && isOneBoard(channels);
  function putTogether(on: boolean): void {
    setApart(!on);
    if (on) setField(field, onOneBoard(channels));
  }
  function takeController(profile: string, needsTable: boolean): void {
    setField(
      field,
      channels.map((channel) => ({ ...channel, profile })),
    );
    if (needsTable && (bench.states ?? 'nominal') === 'nominal') setField('bench.states', 'measure');
    setDescribing(false);
    notify({ tone: 'good', text: 'The controller is saved, and is now the board’s model.' });
  }
  return (
    <Group title="The board">
      <Toggle label="One board, with element 1 on channel 1, and so on" value={oneBoard} onChange={putTogether} />
      {oneBoard ? <OneBoard bench={bench} /> : <EachElement bench={bench} />}
      <div className="row">
        <Button aria-expanded={describing} onClick={() => setDescribing(!describing)}>
          Describe your own controller
        </Button>
      </div>
      {describing && <ControllerForm channel={channels[0]} gpibAdapter={bench.gpibAdapter} onUse={takeController} />}
    </Group>
  );
}
