import { X } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { capitalise } from '../../shared/format';
import { hasLimits, type MaskSegment } from '../../shared/plan/limits-schema';
import { Button, IconButton } from '../controls/blocks';
import { NumberField } from '../controls/fields';
import { type Column, Table } from '../controls/Table';
import { PlanCell, PlanForm, PlanNumber } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectIssues } from '../store/plan-slice';

const FIRST_SEGMENT = { spanDeg: 30, maxDb: -20 };

function WidthFields(): ReactElement {
  const { setField } = useActions();
  const [least, most] = useApp(({ draft }) => draft.limits?.widthDeg) ?? [];
  const issue = useApp((state) => selectIssues(state).find(({ field }) => field.startsWith('limits.widthDeg')));
  // A blank least width is 0°, and a blank greatest one a whole turn.
  const change = (from = 0, to = 360): void =>
    setField('limits.widthDeg', from === 0 && to === 360 ? undefined : [from, to]);
  return (
    <>
      <NumberField
        label="Least width"
        unit="°"
        placeholder="none"
        value={least === 0 ? undefined : least}
        onChange={(value) => change(value, most)}
      />
      <NumberField
        label="Greatest width"
        unit="°"
        placeholder="none"
        value={most === 360 ? undefined : most}
        issue={issue?.message}
        onChange={(value) => change(least, value)}
      />
    </>
  );
}

function MaskFields(): ReactElement {
  const { editPlan } = useActions();
  const { limits, sweep } = useApp(({ draft }) => draft);
  const issue = useApp((state) => selectIssues(state).find(({ field }) => field.startsWith('limits.mask')));
  const mask = limits?.mask ?? [];
  const setMask = (segments: MaskSegment[]): void =>
    editPlan({ limits: { ...limits, mask: segments.length > 0 ? segments : undefined } });
  const cell = (key: keyof MaskSegment, title: string, name: string): Column<MaskSegment> => ({
    title,
    cell: (_, n) => <PlanCell field={`limits.mask[${n}].${key}`} label={`${name} of mask segment ${n + 1}`} />,
  });
  const remove: Column<MaskSegment> = {
    title: 'Remove',
    cell: (_, n) => (
      <IconButton
        icon={X}
        label={`Remove mask segment ${n + 1}`}
        onClick={() => setMask(mask.filter((_, i) => i !== n))}
      />
    ),
  };
  /** The second mirrors the first about the middle of the cut, as most masks do. */
  function add(): void {
    const [startDeg, sumDeg] = [Math.min(sweep.fromDeg, sweep.toDeg), sweep.fromDeg + sweep.toDeg];
    const first = { fromDeg: startDeg, toDeg: startDeg + FIRST_SEGMENT.spanDeg, maxDb: FIRST_SEGMENT.maxDb };
    const last = mask.at(-1) ?? first;
    const mirrored = { ...last, fromDeg: sumDeg - last.toDeg, toDeg: sumDeg - last.fromDeg };
    setMask([...mask, mask.length % 2 === 1 ? mirrored : first]);
  }
  const columns = [
    cell('fromDeg', 'From (°)', 'Start'),
    cell('toDeg', 'To (°)', 'End'),
    cell('maxDb', 'At most (dB)', 'Level'),
    remove,
  ];
  return (
    <>
      {mask.length > 0 && <Table label="Mask" rows={mask} columns={columns} />}
      {issue && (
        <p className="issue" role="alert">
          {capitalise(`a value of the mask ${issue.message}.`)}
        </p>
      )}
      <div className="row">
        <Button onClick={add}>Add a mask segment</Button>
      </div>
    </>
  );
}

/** The rarer limits are folded away until one is set. */
export function LimitsEditor({ onBlur }: { onBlur?(): unknown }): ReactElement {
  const hasRarer = useApp(({ draft }) => hasLimits({ ...draft.limits, sideLobeDb: undefined, widthDeg: undefined }));
  const [unfolded, setUnfolded] = useState(hasRarer);
  useEffect(() => setUnfolded((was) => was || hasRarer), [hasRarer]);
  return (
    <PlanForm>
      <fieldset className="stack" aria-label="Limit values" onBlur={onBlur}>
        <div className="fields">
          <PlanNumber field="limits.sideLobeDb" label="Side-lobe limit" unit="dB" placeholder="none" />
          <WidthFields />
        </div>
        <details open={unfolded} onToggle={({ currentTarget }) => setUnfolded(currentTarget.open)}>
          <summary>Pointing, elements and mask</summary>
          <div className="stack">
            <div className="fields">
              <PlanNumber field="limits.pointingDeg" label="Pointing" unit="±°" placeholder="none" step={0.1} />
              <PlanNumber field="limits.elementDb" label="Gain error" unit="±dB" placeholder="none" step={0.1} />
              <PlanNumber field="limits.elementDeg" label="Phase error" unit="±°" placeholder="none" />
            </div>
            <MaskFields />
          </div>
        </details>
      </fieldset>
    </PlanForm>
  );
}
