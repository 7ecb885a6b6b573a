import type { ReactElement } from 'react';
import type { InstrumentId, ProfileSummary } from '../../shared/bench/status';
import type { Choices } from '../controls/fields';
import { generatorBenchField, type InstrumentField, valueAt } from '../plan/field-paths';
import { PlanNumber, PlanSelect } from '../plan/plan-fields';
import { useApp } from '../store/context';
import { selectRealBench } from '../store/plan-slice';

const orModels = <T extends string | number>(...values: T[]): Choices<T | undefined> => [
  [undefined, 'The model’s'],
  ...values.map((value) => [value, String(value)] as const),
];
const SIGNS: Choices<number | undefined> = [
  [undefined, 'The model’s'],
  [1, 'Normal'],
  [-1, 'Reversed'],
];

const REFERENCES: Choices<string | undefined> = [
  [undefined, 'As it is set'],
  ['external', 'External'],
];

export function ModelField({ at, role }: { at: InstrumentField; role: ProfileSummary['role'] }): ReactElement {
  const profiles = useApp((state) => state.profiles).filter((profile) => profile.role === role);
  const named = useApp((state) => valueAt({ bench: selectRealBench(state) }, `${at}.profile`));
  const known = profiles.find(({ id }) => id === named);
  const choices: Choices<string | undefined> = [
    [undefined, 'From its identity (*IDN?)'],
    ...profiles.map(({ id, model, custom }) => [id, custom ? `${model} (your profile)` : model] as const),
    ...(typeof named === 'string' && !known ? [[named, named] as const] : []),
  ];
  return (
    <>
      <PlanSelect field={`${at}.profile`} label="Model" span={3} choices={choices} />
      {known && known.unconfirmed.length > 0 && (
        <p className="hint span-3">No source confirms: {known.unconfirmed.join(', ')}. Use Test.</p>
      )}
    </>
  );
}

function SerialFields({ at }: { at: InstrumentField }): ReactElement {
  return (
    <>
      <PlanNumber field={`${at}.serial.baudRate`} label="Baud rate" placeholder="the model’s" />
      <PlanSelect field={`${at}.serial.dataBits`} label="Data bits" choices={orModels(8, 7, 6, 5)} />
      <PlanSelect
        field={`${at}.serial.parity`}
        label="Parity"
        choices={orModels('none', 'even', 'odd', 'mark', 'space')}
      />
      <PlanSelect field={`${at}.serial.stopBits`} label="Stop bits" choices={orModels(1, 1.5, 2)} />
      <PlanSelect
        field={`${at}.serial.flowControl`}
        label="Flow control"
        choices={orModels('none', 'rts-cts', 'xon-xoff')}
      />
      <PlanSelect field={`${at}.serial.terminator`} label="Line ending" choices={orModels('LF', 'CR', 'CRLF')} />
    </>
  );
}

/** What any instrument's link may need. */
export function LinkFields({ at, resource }: { at: InstrumentField; resource: string }): ReactElement {
  return (
    <>
      <PlanNumber field={`${at}.timeoutMs`} label="Timeout" unit="ms" placeholder="automatic" step={100} />
      {/^\s*ASRL/i.test(resource) && <SerialFields at={at} />}
    </>
  );
}

/** Of a generator, a source or a receiver of power. */
export function InstrumentSettings({ id }: { id: InstrumentId }): ReactElement {
  const at = generatorBenchField(id);
  return (
    <>
      <ModelField at={at} role={id === 'receiver' ? 'receiver' : 'generator'} />
      {at === 'bench.receiver' ? (
        <>
          <PlanNumber field={`${at}.referenceLevelDbm`} label="Ref. level" unit="dBm" placeholder="automatic" />
          <PlanNumber field={`${at}.attenuationDb`} label="Attenuation" unit="dB" placeholder="automatic" />
          <PlanNumber
            field={`${at}.resolutionBandwidthHz`}
            label="Bandwidth"
            unit="kHz"
            scale={1e3}
            placeholder="automatic"
          />
          <PlanNumber field={`${at}.spanHz`} label="Span" unit="kHz" scale={1e3} placeholder="automatic" />
        </>
      ) : (
        <PlanNumber field={`${at}.levelDbm`} label="Level" unit="dBm" />
      )}
      {at !== 'bench.receiver' && at !== 'bench.source' && (
        <>
          <PlanNumber field={`${at}.channel`} label="Channel" placeholder="first" />
          <PlanSelect field={`${at}.phaseSign`} label="Phase sign" choices={SIGNS} />
          <PlanSelect field={`${at}.reference`} label="Reference" choices={REFERENCES} />
        </>
      )}
    </>
  );
}
