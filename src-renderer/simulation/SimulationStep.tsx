import type { ReactElement } from 'react';
import { formatFrequency } from '../../shared/format';
import { StepFrame } from '../app/StepFrame';
import { Button, Note, ProblemNote } from '../controls/blocks';
import { Toggle } from '../controls/fields';
import { useActions, useApp } from '../store/context';
import { exampleFits, selectImports } from '../store/imports-slice';
import { selectPlan } from '../store/plan-slice';
import { groupImports } from './groups';
import { ImportCard } from './ImportCard';
import { QuestionCard } from './QuestionCard';

function DropTarget(): ReactElement {
  const { importChosen, cancelImport } = useActions();
  const importing = useApp((state) => state.importing);
  if (importing) {
    return (
      <div className="drop-target stack">
        <p>Reading {importing.fileName || 'the files'}…</p>
        <progress aria-label="Progress of the import" value={importing.fraction} />
        <Button onClick={cancelImport}>Cancel</Button>
      </div>
    );
  }
  return (
    <div className="drop-target stack">
      <div className="row">
        <Button onClick={() => importChosen('patterns')}>Import files…</Button>
        <Button onClick={() => importChosen('pattern-folder')}>Import a folder…</Button>
      </div>
      <p className="hint">
        CST, HFSS, FEKO, NEC-2, MININEC, GRASP, MSI, Touchstone, or a measured table as text or .xlsx. One file per port
        gives the like-for-like partner of a measurement.
      </p>
    </div>
  );
}

function OpenImports(): ReactElement[] {
  const { closeOpenImport } = useActions();
  return useApp((state) => state.openImports).map((open) =>
    open.status === 'question' ? (
      <QuestionCard key={`${open.path} ${open.question.reason}`} open={open} />
    ) : (
      <div key={open.path} className="row tight" role="alert">
        <div className="grow">
          <ProblemNote {...open.problem} />
        </div>
        <Button look="quiet" aria-label={`Dismiss ${open.fileName}`} onClick={() => closeOpenImport(open.path)}>
          ×
        </Button>
      </div>
    ),
  );
}

function ExampleChoice(): ReactElement | null {
  const { wantExample } = useActions();
  const replaced = useApp(({ imports }) => imports.length > 0);
  const fits = useApp((state) => exampleFits(selectPlan(state)));
  const wanted = useApp(({ exampleWanted }) => exampleWanted);
  if (replaced) return null;
  if (!fits)
    return (
      <Note>
        The example simulation is of the reference array at {formatFrequency(2.45e9)}, so it is not drawn for this one.
      </Note>
    );
  return <Toggle label="Show the example simulation until I import my own" value={wanted} onChange={wantExample} />;
}

export function SimulationStep(): ReactElement {
  const { removeImports } = useActions();
  const own = useApp((state) => state.imports);
  const groups = groupImports(useApp(selectImports));
  const actions = own.length > 0 && <Button onClick={() => removeImports(own.map(({ id }) => id))}>Remove all</Button>;
  return (
    <StepFrame step="simulation" guidance="If you have pattern files, drop them here." actions={actions}>
      <OpenImports />
      <DropTarget />
      <ExampleChoice />
      {groups.length > 0 && (
        <p className="hint">
          From one file per port, “Simulated” is what this method would measure on the model, and “Far field” is what a
          turntable would see.
        </p>
      )}
      {groups.map((group, i) => (
        <ImportCard key={group.key} group={group} editable={own.length > 0} startsOpen={i >= groups.length - 3} />
      ))}
    </StepFrame>
  );
}
