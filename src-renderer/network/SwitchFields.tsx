import type { ReactElement } from 'react';
import type { NetworkBench } from '../../shared/plan/bench-schema';
import { InstrumentCard } from '../bench/InstrumentCard';
import { Note } from '../controls/blocks';
import { SelectField, TextField } from '../controls/fields';
import { PlanNumber } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';

type Channels = Exclude<NetworkBench['channels'], string>;

export const BLANK_SWITCH: Channels = [{ resource: '', profile: 'scpi-switch', channel: 1 }];

/** One switch, whose address and model hold for every element. */
export function SwitchFields({ channels }: { channels: Channels }): ReactElement {
  const { setField } = useActions();
  const models = useApp((state) => state.profiles).filter(({ role }) => role === 'switch');
  const [{ resource, profile }] = channels;
  const setAll = (changes: Partial<Channels[number]>): void =>
    setField(
      'bench.channels',
      channels.map((channel) => ({ ...channel, ...changes })),
    );
  const named = models.some(({ id }) => id === profile) ? [] : [[profile, profile ?? 'Choose one'] as const];
  return (
    <>
      {channels.some((channel) => channel.resource !== resource) && (
        <Note>This bench has several switches. Changing the address here puts every element on one.</Note>
      )}
      <div className="fields pairs">
        <TextField
          label="Switch"
          placeholder="TCPIP::host::5025::SOCKET"
          value={resource}
          onChange={(text) => setAll({ resource: text })}
        />
        <SelectField
          label="Switch model"
          value={profile}
          choices={[...named, ...models.map(({ id, model }) => [id, model] as const)]}
          onChange={(id) => setAll({ profile: id })}
        />
      </div>
      <InstrumentCard id="switch" />
      <div className="fields">
        {channels
          .map((_, n) => n + 1)
          .map((element) => (
            <PlanNumber
              key={element}
              field={`bench.channels[${element - 1}].channel`}
              label={`Element ${element}’s output`}
            />
          ))}
      </div>
    </>
  );
}
