import type { ReactElement } from 'react';
import type { GateWindow } from '../../shared/band/gate';
import type { Gate } from '../../shared/plan/schema';
import { choicesOf, NumberField, Segmented } from '../controls/fields';

const MODES = choicesOf({ off: 'No gate', auto: 'Automatic gate' });

interface Props {
  readonly gate?: Gate;
  /** The gate that is in effect, where the session has one. */
  readonly applied?: GateWindow;
  onChange(gate: Gate): unknown;
}

export function GateFields({ gate = 'off', applied, onChange }: Props): ReactElement {
  const change = (part: keyof GateWindow) => (valueNs?: number) =>
    applied &&
    valueNs !== undefined &&
    (part === 'centreNs' || valueNs > 0) &&
    onChange({ ...applied, [part]: valueNs });
  const rounded = (valueNs: number): number => Number(valueNs.toFixed(2));
  return (
    <div className="gate-fields row">
      <Segmented<Gate> label="Time gate" value={gate} choices={MODES} onChange={onChange} />
      {applied && (
        <>
          <NumberField
            label="Centre"
            unit="ns"
            step={0.5}
            value={rounded(applied.centreNs)}
            onChange={change('centreNs')}
          />
          <NumberField label="Span" unit="ns" step={0.5} value={rounded(applied.spanNs)} onChange={change('spanNs')} />
          <span className="hint">Drag the gate or its edges. The readings stay ungated.</span>
        </>
      )}
    </div>
  );
}
