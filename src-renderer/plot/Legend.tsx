import { type FormEvent, type ReactElement, useState } from 'react';
import { levelsAt } from '../../shared/curves/sample';
import type { StyledCurve } from '../../shared/curves/style';
import { shown } from '../../shared/format';
import { wrap180 } from '../../shared/math/units';
import { Badge, Button } from '../controls/blocks';
import { Toggle } from '../controls/fields';
import { NumberInput } from '../controls/NumberInput';
import { useActions, useApp } from '../store/context';
import { angleSymbol } from './charts';
import { DASH_ARRAYS } from './dashes';
import type { Scene, SceneCurve } from './scene';

/** Spot readings are not joined, so nothing is read between them. */
function levelAt(curve: StyledCurve, angleDeg: number): number | null | undefined {
  if (curve.kind !== 'spots') return levelsAt(curve, [angleDeg])[0];
  return curve.levelsDb.find((_, i) => Math.abs(wrap180(curve.anglesDeg[i] - angleDeg)) < 0.01);
}

function Swatch({ curve: { id, kind, label, colour, dash } }: { curve: StyledCurve }): ReactElement {
  const { restyle } = useActions();
  return (
    <span className="swatch" title="Change the colour">
      <svg width="40" height="20" aria-hidden="true">
        {kind === 'spots' ? (
          <circle cx="20" cy="10" r="4" fill={colour} />
        ) : (
          <path d="M0 10H40" stroke={colour} strokeWidth="2.4" strokeDasharray={DASH_ARRAYS[dash]} />
        )}
      </svg>
      <input
        type="color"
        aria-label={`Colour of ${label}`}
        value={colour}
        onChange={(event) => restyle(id, { colour: event.target.value })}
      />
    </span>
  );
}

function Row({
  item: { curve, hidden, overlayOf },
  markersDeg,
}: {
  item: SceneCurve;
  markersDeg: readonly number[];
}): ReactElement {
  const { restyle, closeSession } = useActions();
  const [typed, setTyped] = useState<string>();
  const rename = (label: string): void => {
    setTyped(label);
    restyle(curve.id, { label });
  };
  return (
    <tr>
      <td>
        <div className="row tight">
          <input
            type="checkbox"
            aria-label={`Show ${curve.label}`}
            checked={!hidden}
            onChange={() => restyle(curve.id, { hidden: !hidden })}
          />
          <Swatch curve={curve} />
          <input
            className="curve-name grow"
            aria-label={`Name of ${curve.label}`}
            title={curve.label}
            value={typed ?? curve.label}
            onChange={(event) => rename(event.target.value)}
            onBlur={() => setTyped(undefined)}
          />
          {curve.virtual && <Badge tone="info">Virtual</Badge>}
          {curve.overTheAir && <Badge tone="info">Over the air</Badge>}
          {overlayOf && (
            <Button look="quiet" aria-label={`Remove ${curve.label}`} onClick={() => closeSession(overlayOf)}>
              ×
            </Button>
          )}
        </div>
      </td>
      {markersDeg.map((angleDeg) => (
        <td key={angleDeg} className="reading">
          {shown(levelAt(curve, angleDeg), 2, ' dB')}
        </td>
      ))}
    </tr>
  );
}

function MarkerForm({ symbol }: { symbol: string }): ReactElement {
  const { addMarker } = useActions();
  const [angleDeg, setAngleDeg] = useState<number>();
  const usable = angleDeg !== undefined && Math.abs(angleDeg) <= 360;
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    if (usable) addMarker(angleDeg);
  };
  return (
    <form className="row tight" onSubmit={submit}>
      <NumberInput
        className="marker-angle"
        aria-label="Marker angle (°)"
        placeholder={`${symbol} in degrees`}
        value={angleDeg}
        onChange={setAngleDeg}
      />
      <button type="submit" disabled={!usable} title="Or click a curve">
        Add marker
      </button>
    </form>
  );
}

/** The curves, to show, hide, rename and recolour, with each one's level at the markers. */
export function Legend({ scene }: { scene: Scene }): ReactElement {
  const { removeMarker, setView } = useActions();
  const markersDeg = useApp((state) => state.markersDeg);
  const bandShown = useApp((state) => state.bandShown);
  return (
    <>
      <div className="legend">
        <table aria-label="Curves">
          <thead className={markersDeg.length === 0 ? 'unseen' : undefined}>
            <tr>
              <th scope="col">Curve</th>
              {markersDeg.map((angleDeg) => (
                <th key={angleDeg} scope="col" className="reading">
                  <Button
                    look="quiet"
                    aria-label={`Remove the marker at ${angleDeg}°`}
                    onClick={() => removeMarker(angleDeg)}
                  >
                    {angleDeg}° ×
                  </Button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {scene.all.map((item) => (
              <Row key={item.curve.id} item={item} markersDeg={markersDeg} />
            ))}
          </tbody>
        </table>
      </div>
      <div className="row roomy">
        <MarkerForm symbol={angleSymbol(scene.plan.sweep)} />
        <span className="grow" />
        {scene.shown.some(({ curve }) => curve.nearFloor?.length) && (
          <span className="hint" title="Within 10 dB of the noise floor">
            × near the noise floor
          </span>
        )}
        {scene.shown.some(({ curve }) => curve.band) && (
          <Toggle label="95 % band" value={bandShown} onChange={(value) => setView({ bandShown: value })} />
        )}
      </div>
    </>
  );
}
