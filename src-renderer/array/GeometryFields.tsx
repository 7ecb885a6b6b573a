import type { ReactElement } from 'react';
import type { ArrayConfig } from '../../shared/plan/array-schema';
import { choicesOf, NumberField, SelectField } from '../controls/fields';
import { parseNumber } from '../controls/number-text';
import { withValue } from '../plan/field-paths';
import { PlanNumber, usePlanField } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectDraft, selectPlan } from '../store/plan-slice';
import { followingNormal } from './angles';
import { inUnit, type LengthUnit, lengthUnitOf, withKind } from './geometries';

const KINDS = choicesOf<ArrayConfig['kind']>({
  linear: 'Line',
  grid: 'Grid',
  circular: 'Circle',
  custom: 'Table',
});
const UNITS = choicesOf<LengthUnit>({ λ: 'λ', mm: 'mm' });
const PLANES = choicesOf({ xz: 'x–z', xy: 'x–y', yz: 'y–z' });

const LENGTHS = {
  λ: { unit: 'λ', suffix: 'Wavelengths', scale: 1, step: 0.05 },
  mm: { unit: 'mm', suffix: 'M', scale: 1e-3, step: 1 },
} as const;

function Length(props: {
  name: 'spacing' | 'rowSpacing' | 'radius';
  label: string;
  placeholder?: string;
}): ReactElement {
  const { name, ...rest } = props;
  const { setField } = useActions();
  const array = useApp(({ draft }) => draft.array);
  const frequencyHz = useApp((state) => selectPlan(state).frequencyHz);
  // A plan from a file may give its two spacings in different units.
  const metric = Reflect.get(array, `${name}Wavelengths`) === undefined && lengthUnitOf(array) === 'mm';
  const [own, other] = metric ? [LENGTHS.mm, LENGTHS.λ] : [LENGTHS.λ, LENGTHS.mm];
  const { value, issue } = usePlanField<number>(`array.${name}${own.suffix}`);
  // Typing the other unit changes the array's unit.
  function change(entered: number | undefined, text: string): void {
    const inOther = Number.isNaN(entered) ? parseNumber(text, other.scale, other.unit) : Number.NaN;
    const blank = rest.placeholder === undefined ? Number.NaN : undefined;
    const [converted, key, length] = Number.isNaN(inOther)
      ? [array, own.suffix, entered ?? blank]
      : [inUnit(array, other.unit, frequencyHz), other.suffix, inOther];
    setField('array', withValue(converted, name + key, length));
  }
  return (
    <NumberField {...{ value, issue }} unit={own.unit} scale={own.scale} step={own.step} onChange={change} {...rest} />
  );
}

export function GeometryFields(): ReactElement {
  const { editPlan } = useActions();
  const array = useApp((state) => selectDraft(state).array);
  const plan = useApp(selectPlan);
  const { kind } = array;
  return (
    <div className="fields">
      <SelectField
        label="Geometry"
        value={kind}
        choices={KINDS}
        onChange={(chosen) =>
          editPlan({ ...withKind(plan, chosen), ...followingNormal(plan, withKind(plan, chosen).array) })
        }
      />
      <PlanNumber field="frequencyHz" label="Frequency" unit="GHz" scale={1e9} step={0.01} />
      <PlanNumber field="horn.distanceM" label="Horn distance" unit="m" placeholder="far away" />
      {(kind === 'linear' || kind === 'circular') && <PlanNumber field="array.count" label="Elements" />}
      {kind === 'grid' && (
        <>
          <PlanNumber field="array.columns" label="Columns" />
          <PlanNumber field="array.rows" label="Rows" />
          <SelectField
            label="Plane"
            value={array.plane}
            choices={PLANES}
            onChange={(plane) =>
              editPlan({ array: { ...array, plane }, ...followingNormal(plan, { ...array, plane }) })
            }
          />
        </>
      )}
      {(kind === 'linear' || kind === 'grid') && <Length name="spacing" label="Spacing" />}
      {kind === 'grid' && <Length name="rowSpacing" label="Row spacing" placeholder="the same" />}
      {kind === 'circular' && <Length name="radius" label="Radius" />}
      {kind !== 'custom' && (
        <SelectField
          label="Lengths in"
          value={lengthUnitOf(array)}
          choices={UNITS}
          onChange={(unit) => editPlan({ array: inUnit(array, unit, plan.frequencyHz) })}
        />
      )}
    </div>
  );
}
