import type { ReactElement } from 'react';
import type { PaperFigure } from '../../shared/figures/standard-figures';
import { Button, Group } from '../controls/blocks';
import { useApp, useAppStore } from '../store/context';
import { handlesOf, selectImports } from '../store/imports-slice';
import { selectPlan } from '../store/plan-slice';
import { selectOwnSession } from '../store/session-slice';

const PAPER = 'Zervos et al., “Array factor measurements towards array antennas characterization”';

/** Each opens in the export dialog. */
export function PaperFigures(): ReactElement {
  const store = useAppStore();
  const path = useApp((state) => selectOwnSession(state)?.path);
  async function open(which: PaperFigure): Promise<void> {
    const state = store.getState();
    const imports = handlesOf(selectImports(state));
    const paperFigure = await state.request('export:paper-figure', { which, plan: selectPlan(state), imports, path });
    if (paperFigure) state.setView({ exportOpen: true, paperFigure });
  }
  return (
    <Group title="The paper’s two figures">
      <p className="hint">This array, drawn as in {PAPER}.</p>
      <div className="row">
        <Button onClick={() => open('theory')}>Theory with simulation…</Button>
        {path && <Button onClick={() => open('measurement')}>Measurement with simulation…</Button>}
      </div>
    </Group>
  );
}
