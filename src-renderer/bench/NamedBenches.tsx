import type { ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { Button } from '../controls/blocks';
import { SelectField } from '../controls/fields';
import { BLANK_BENCHES } from '../plan/bench-drafts';
import { PlanText } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectKindOf, selectRealBench } from '../store/plan-slice';

/** The saved benches of the kind in use. */
export function NamedBenches(): ReactElement {
  const { switchBench, saveBench, deleteBench } = useActions();
  const kind = useApp(({ realKind }) => realKind);
  const typedName = useApp((state) => selectRealBench(state).name?.trim());
  const benches = useApp(
    useShallow((state) =>
      state.benches.filter((each) => each.name === typedName || selectKindOf(state, each) === kind),
    ),
  );
  const savedName = benches.find(({ name }) => name === typedName)?.name;
  return (
    <div className="fields">
      <SelectField
        label="Saved benches"
        value={savedName ?? ''}
        choices={[['', 'New bench'], ...benches.map(({ name = '' }) => [name, name] as const)]}
        onChange={(chosen) => switchBench(benches.find(({ name }) => name === chosen) ?? BLANK_BENCHES[kind], kind)}
      />
      <PlanText field="bench.name" label="Bench name" />
      <div className="toggle">
        <Button aria-label="Save this bench" disabled={!typedName} onClick={saveBench}>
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
