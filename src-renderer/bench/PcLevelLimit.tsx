import { type ReactElement, useState } from 'react';
import { Button, Group } from '../controls/blocks';
import { NumberField } from '../controls/fields';
import { useActions, useApp } from '../store/context';

/** It is set with a button, so that the "-1" on the way to "-15" is never in force. */
export function PcLevelLimit(): ReactElement {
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
