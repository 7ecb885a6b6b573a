import type { ReactElement } from 'react';
import { useActions, useApp } from '../store/context';
import { selectRf } from '../store/plan-slice';

/** A modal dialog puts the status bar out of reach, and RF off must always work. */
export function DialogRfOff(): ReactElement | null {
  const { rfOff } = useActions();
  if (useApp((state) => selectRf(state) === 'off' && !state.lab.activity)) return null;
  return (
    <button type="button" className="rf-off" onClick={rfOff}>
      RF off
    </button>
  );
}
