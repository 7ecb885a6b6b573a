import { type ReactElement, useEffect, useState } from 'react';
import type { SwitchPathsStatus } from '../../shared/contract/band';
import { RunButton } from '../app/RunButton';
import { StepFrame } from '../app/StepFrame';
import { Note } from '../controls/blocks';
import { Toggle } from '../controls/fields';
import { PlanForm } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectBench, selectDraft, selectIssues, selectPlan } from '../store/plan-slice';
import { dateText } from '../text/wording';

/** A switch's paths differ. Measured once, they are taken out of every run on that bench. */
export function SwitchStep(): ReactElement {
  const { request, requestBench, validSetup, editPlan } = useActions();
  const [plan, bench] = [useApp(selectPlan), useApp(selectBench)];
  const valid = useApp((state) => selectIssues(state).length === 0);
  const used = useApp((state) => selectDraft(state).alignment.method === 'connectors');
  const [saved, setSaved] = useState<SwitchPathsStatus | null>();
  useEffect(() => {
    if (valid) void request('band:saved-switch', { plan, bench }).then(setSaved);
  }, [request, valid, plan, bench]);
  const use = (on: boolean): void => editPlan({ alignment: { method: on ? 'connectors' : 'none' } });
  async function measure(): Promise<void> {
    const setup = validSetup();
    const measured = setup && (await requestBench('band:measure-switch', setup));
    if (!measured) return;
    setSaved(measured);
    use(true);
  }
  return (
    <StepFrame
      step="align"
      guidance="A switch’s paths differ. Measure them once, or go on without."
      actions={<RunButton kind="align" label={saved ? 'Measure them again' : 'Measure the paths'} onClick={measure} />}
    >
      <p>
        You put the horn’s cable on each output of the switch in turn. The paths are saved with the bench, and serve
        every run over the same band.
      </p>
      {saved && (
        <Note tone="good">
          Measured {dateText(saved.measuredAt)}, from {saved.band}.
        </Note>
      )}
      <PlanForm>
        <Toggle label="Take the switch’s paths out of the result" value={used} onChange={use} />
      </PlanForm>
      {!used && <Note tone="warn">The switch is part of the result: its errors will look like the elements’.</Note>}
      {used && saved === null && <Note>The run will begin by asking for the paths.</Note>}
    </StepFrame>
  );
}
