import type { ReactElement } from 'react';
import type { Dash } from '../../shared/curves/style';
import type { Figure, FigureView } from '../../shared/figures/figure';
import { readSpanOf, spanOf } from '../../shared/figures/span';
import { choicesOf, NumberField, SelectField, Toggle } from '../controls/fields';

const VIEWS: Readonly<Record<FigureView, string>> = { circle: 'Circle', sector: 'Sector', rectangular: 'Rectangular' };
const SCALES = { db: 'Decibels', linear: 'Linear field' } as const;
const DASHES: Readonly<Record<Dash, string>> = {
  solid: 'Solid',
  dash: 'Dashed',
  dot: 'Dotted',
  dashdot: 'Dash and dot',
  longdash: 'Long dashes',
  longdashdot: 'Dash and two dots',
};

interface Props {
  /** As the dialog was given it. A field that is left blank goes back to this. */
  readonly given: Figure;
  readonly figure: Figure;
  onChange(changes: Partial<Figure>): void;
}

const orElse = <T,>(entered: number | undefined, usual: T): number | T =>
  entered === undefined || Number.isNaN(entered) ? usual : entered;

export function AxisFields({ given, figure, onChange }: Props): ReactElement {
  const { view, scale = 'db', rangeDb, topDb } = figure;
  const [span, whole] = [spanOf(figure), spanOf({ ...figure, zoom: undefined })];
  const angle = (key: keyof typeof span, label: string): ReactElement => (
    <NumberField
      label={label}
      unit="°"
      value={span[key]}
      onChange={(value) => onChange({ zoom: { ...span, [key]: orElse(value, whole[key]) } })}
    />
  );
  const changeFoot = (value?: number): void =>
    onChange({ rangeDb: Math.min(200, Math.max(1, Math.abs(orElse(value, given.rangeDb)))) });
  return (
    <div className="export-size">
      <SelectField
        label="Axes"
        value={view}
        choices={choicesOf(VIEWS)}
        onChange={(chosen) => onChange({ view: chosen, zoom: figure.zoom ?? readSpanOf(figure.curves) })}
      />
      <SelectField
        label="Scale"
        value={scale}
        choices={choicesOf(SCALES)}
        onChange={(chosen) => onChange({ scale: chosen })}
      />
      {view === 'rectangular' && angle('fromDeg', 'From')}
      {view === 'rectangular' && angle('toDeg', 'To')}
      {scale === 'db' && (
        <>
          <NumberField label="Lowest level" unit="dB" value={-rangeDb} onChange={changeFoot} />
          <NumberField
            label="Highest level"
            unit="dB"
            value={topDb}
            placeholder="Peak"
            onChange={(value) => onChange({ topDb: orElse(value, undefined) })}
          />
        </>
      )}
    </div>
  );
}

export function LineFields({ given, figure, onChange }: Props): ReactElement {
  const restyle = (id: string, dash: Dash): void =>
    onChange({ curves: figure.curves.map((curve) => (curve.id === id ? { ...curve, dash } : curve)) });
  return (
    <details>
      <summary>Lines</summary>
      <div className="stack">
        {figure.curves
          .filter(({ kind }) => kind !== 'spots')
          .map(({ id, label, dash }) => (
            <SelectField
              key={id}
              label={label}
              value={dash}
              choices={choicesOf(DASHES)}
              onChange={(chosen) => restyle(id, chosen)}
            />
          ))}
        {given.limits && (
          <Toggle
            label="Show the limits"
            value={figure.limits !== undefined}
            onChange={(shown) => onChange({ limits: shown ? given.limits : undefined })}
          />
        )}
      </div>
    </details>
  );
}
