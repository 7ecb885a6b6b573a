import type { ReactElement } from 'react';
import { Group } from '../controls/blocks';
import { LimitsEditor } from './LimitsEditor';

/** The limits among the rest of the plan. */
export function LimitsGroup(): ReactElement {
  return (
    <Group title="Limits">
      <p className="hint">A run is judged against these in Compare.</p>
      <LimitsEditor />
    </Group>
  );
}
