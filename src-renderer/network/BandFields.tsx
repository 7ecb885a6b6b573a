import type { ReactElement } from 'react';
import { formatNumber } from '../../shared/format';
import type { FrequencyBand, Gate } from '../../shared/plan/schema';
import { Group } from '../controls/blocks';
import { type Choices, SelectField, Toggle } from '../controls/fields';
import { PlanNumber } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectBenchKind, selectDraft, selectPlan } from '../store/plan-slice';

/** About a quarter of the frequency, which parts paths some twelve wavelengths apart. */
const FIRST_BAND = { stepsEachSide: 75, stepShare: 1 / 600 };

/** In round steps, with the plan's frequency on one of them. */
function firstBand(frequencyHz: number): FrequencyBand {
  const { stepsEachSide, stepShare } = FIRST_BAND;
  const halfHz = stepsEachSide * Number((stepShare * frequencyHz).toPrecision(1));
  return { fromHz: frequencyHz - halfHz, toHz: frequencyHz + halfHz, points: 2 * stepsEachSide + 1 };
}

/** What a network analyzer sweeps, and how the band is then treated. */
export function BandFields(): ReactElement {
  const { editPlan } = useActions();
  const { band, gate = 'off', trueTimeDelay = false, steering } = useApp(selectDraft);
  const frequencyHz = useApp((state) => selectPlan(state).frequencyHz);
  const sweeps = useApp(selectBenchKind) !== 'files';
  const gates: Choices<Gate> = [
    ['off', 'None'],
    ['auto', 'Automatic: keep the direct path'],
    ...(typeof gate === 'string'
      ? []
      : [[gate, `${formatNumber(gate.spanNs)} ns at ${formatNumber(gate.centreNs)} ns`] as const]),
  ];
  return (
    <Group title="Band">
      {sweeps && (
        <Toggle
          label="Keep the analyzer’s own sweep"
          value={!band}
          onChange={(own) => editPlan({ band: own ? undefined : firstBand(frequencyHz) })}
        />
      )}
      <div className="fields">
        {band && (
          <>
            <PlanNumber field="band.fromHz" label="From" unit="GHz" scale={1e9} step={0.1} />
            <PlanNumber field="band.toHz" label="To" unit="GHz" scale={1e9} step={0.1} />
            {sweeps && <PlanNumber field="band.points" label="Points" step={50} />}
          </>
        )}
        <SelectField
          label="Time gate"
          span={3}
          value={gate}
          choices={gates}
          onChange={(chosen) => editPlan({ gate: chosen })}
        />
      </div>
      {steering && (
        <Toggle
          label="Steer by true time delay, so that the beam does not squint"
          value={trueTimeDelay}
          onChange={(on) => editPlan({ trueTimeDelay: on || undefined })}
        />
      )}
    </Group>
  );
}
