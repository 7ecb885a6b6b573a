import { FilePlus, FolderOpen, Save } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { arrayElements } from '../../shared/array/elements';
import type { Taper } from '../../shared/plan/array-schema';
import { StepFrame } from '../app/StepFrame';
import { Group, IconButton } from '../controls/blocks';
import { choicesOf, SelectField } from '../controls/fields';
import { LimitsGroup } from '../limits/LimitsGroup';
import { entryName, IssueNotes } from '../plan/IssueNotes';
import { PlanForm, PlanNumber } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectPlan } from '../store/plan-slice';
import { CutFields, SteeringFields } from './AngleFields';
import { ArrayDrawing } from './ArrayDrawing';
import { ElementTable } from './ElementTable';
import { GeometryFields } from './GeometryFields';
import { taperOfKind } from './geometries';

const TAPERS = choicesOf<Taper['kind']>({
  uniform: 'Uniform',
  chebyshev: 'Chebyshev',
  taylor: 'Taylor',
  hamming: 'Hamming',
  binomial: 'Binomial',
});

const partName = (field: string): string =>
  /amplitude/.test(field) ? 'Amplitude' : /phase/.test(field) ? 'Phase' : 'Position';

function DriveFields(): ReactElement {
  const { editPlan } = useActions();
  const taper = useApp(({ draft }) => draft.taper);
  return (
    <Group title="Drive">
      <div className="fields">
        <SelectField
          label="Taper"
          value={taper.kind}
          choices={TAPERS}
          onChange={(kind) => editPlan({ taper: taperOfKind(kind, taper) })}
        />
        {'sideLobeDb' in taper && <PlanNumber field="taper.sideLobeDb" label="Side lobes" unit="dB" />}
        {taper.kind === 'taylor' && <PlanNumber field="taper.nbar" label="n-bar" />}
        <PlanNumber field="phaseStepDeg" label="Phase rounding" unit="°" placeholder="none" />
      </div>
      <SteeringFields />
    </Group>
  );
}

export function ArrayStep(): ReactElement {
  const { newPlan, openPlan, savePlan, chooseFiles } = useActions();
  const plan = useApp(selectPlan);
  const elements = useMemo(() => arrayElements(plan), [plan]);
  const actions = (
    <>
      <IconButton icon={FilePlus} label="New" onClick={newPlan} />
      <IconButton
        icon={FolderOpen}
        label="Open plan…"
        onClick={async () => (await chooseFiles('plan')).map(openPlan)}
      />
      <IconButton icon={Save} label="Save plan…" onClick={savePlan} />
    </>
  );
  return (
    <StepFrame step="array" guidance="Theory is redrawn as you type." actions={actions}>
      <PlanForm>
        <GeometryFields />
        <IssueNotes name={(field) => (field === 'array' ? 'The array' : undefined)} />
        <ArrayDrawing plan={plan} />
        <DriveFields />
        <CutFields />
        <LimitsGroup />
        <Group title="Elements">
          <IssueNotes name={(field) => entryName(field, /^array/, `${partName(field)} of element`)} />
          <ElementTable elements={elements} />
        </Group>
      </PlanForm>
    </StepFrame>
  );
}
