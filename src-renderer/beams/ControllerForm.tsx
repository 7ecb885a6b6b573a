import { type ReactElement, useState } from 'react';
import { type Controller, controllerId } from '../../shared/beams/controller';
import type { ControllerTrial } from '../../shared/contract/beams';
import type { ChannelConfig } from '../../shared/plan/bench-schema';
import { Button, Note, Scroller } from '../controls/blocks';
import { choicesOf, NumberField, SelectField, TextField } from '../controls/fields';
import { useActions, useApp } from '../store/context';

const MEANINGS = choicesOf({
  even: 'Even steps round the circle',
  degrees: 'Degrees',
  other: 'Something else, such as volts',
});
const ENDINGS = choicesOf({ LF: 'LF', CR: 'CR', CRLF: 'CR LF' });

type TextName = Exclude<keyof Controller, 'meaning' | 'terminator' | 'gainStepDb'>;

interface Props {
  /** The first element's, whose address and line settings the trial uses. */
  readonly channel: ChannelConfig;
  readonly gpibAdapter?: string;
  /** The profile is saved. `needsTable`: its values say nothing of their phases. */
  onUse(profile: string, needsTable: boolean): void;
}

/** Describes a home-made controller by its commands, and makes a profile of that. */
export function ControllerForm({ channel, gpibAdapter, onUse }: Props): ReactElement {
  const { editController, saveController, requestBench, report } = useActions();
  const controller = useApp((state) => state.controller);
  const [trial, setTrial] = useState<ControllerTrial>();
  const text = (name: TextName, label: string, placeholder?: string): ReactElement => (
    <TextField
      label={label}
      placeholder={placeholder}
      value={controller[name]}
      onChange={(value) => editController({ [name]: value })}
    />
  );
  async function tryIt(): Promise<void> {
    setTrial(undefined);
    if (channel.resource.trim() === '')
      return report({ problem: 'The board has no address yet.', remedy: 'Enter it above, such as ASRL3::INSTR.' });
    const { resource, serial, timeoutMs } = channel;
    setTrial(
      await requestBench('beams:try-controller', {
        controller,
        gpibAdapter,
        channel: { resource, serial, timeoutMs, channel: channel.channel },
      }),
    );
  }
  return (
    <section className="card stack" aria-label="Your controller">
      <p className="hint">
        In a command, {'{value}'} stands for the value, and {'{channel}'} or {'{channelFrom0}'} for the channel.
      </p>
      <div className="fields">
        {text('phaseCommand', 'Phase command')}
        {text('phaseValues', 'Phase values', '0 to 22 by 0.5')}
        <SelectField
          label="The values are"
          value={controller.meaning}
          choices={MEANINGS}
          onChange={(meaning) => editController({ meaning })}
        />
        {text('reply', 'Reply to a command', 'none')}
        {text('identify', 'A harmless command that it answers')}
        <SelectField
          label="Line ending"
          value={controller.terminator}
          choices={ENDINGS}
          onChange={(terminator) => editController({ terminator })}
        />
        {text('latch', 'Latch command', 'none')}
        {text('gainCommand', 'Gain command', 'none')}
        {text('name', 'Name of the controller')}
        {controller.gainCommand.trim() !== '' && (
          <>
            {text('gainValues', 'Gain codes, full gain first')}
            <NumberField
              label="Loss for each code"
              unit="dB"
              placeholder="linear in the code"
              step={0.25}
              value={controller.gainStepDb}
              onChange={(gainStepDb) => editController({ gainStepDb })}
            />
          </>
        )}
      </div>
      <div className="row">
        <Button onClick={tryIt}>Try</Button>
        <Button
          look={trial?.passed ? 'primary' : undefined}
          onClick={async () =>
            (await saveController()) && onUse(controllerId(controller), controller.meaning === 'other')
          }
        >
          Use this controller
        </Button>
      </div>
      <div role="status" className="stack">
        {trial && <Note tone={trial.passed ? 'good' : 'bad'}>{trial.detail}</Note>}
        {trial && trial.traffic.length > 0 && (
          <Scroller className="traffic" label="What was sent and received">
            <pre>{trial.traffic.join('\n')}</pre>
          </Scroller>
        )}
      </div>
    </section>
  );
}
