import type { ReactElement } from 'react';
import type { ArrayElement } from '../../shared/array/elements';
import { shown } from '../../shared/format';
import { MAX_ELEMENTS } from '../../shared/limits';
import { fieldToDb } from '../../shared/math/units';
import { Button } from '../controls/blocks';
import { type Column, numbered, Table } from '../controls/Table';
import { PlanCell } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { PasteRows } from './PasteRows';
import type { TableElement } from './pasted-rows';

const AXES = ['x', 'y', 'z'] as const;

const driveText = (element?: ArrayElement): string =>
  element?.amplitude ? `${shown(fieldToDb(element.amplitude))} dB, ${shown(element.phaseDeg)}°` : 'off';

function RegularTable({ elements }: { elements: readonly ArrayElement[] }): ReactElement {
  const { setField } = useActions();
  const list = (
    name: 'amplitudes' | 'phasesDeg',
    title: string,
    value: number,
    step: number,
  ): Column<ArrayElement> => ({
    title,
    cell: (_, n) => (
      <PlanCell
        field={`array.${name}[${n}]`}
        label={`${title} of element ${n + 1}`}
        step={step}
        absent={{
          value,
          create: () =>
            setField(
              `array.${name}`,
              elements.map(() => value),
            ),
        }}
      />
    ),
  });
  const used = AXES.map((_, axis) => axis).filter(
    (axis) => axis === 0 || elements.some(({ positionM }) => positionM[axis] !== 0),
  );
  const columns: Column<ArrayElement>[] = [
    numbered('No.'),
    ...used.map(
      (axis): Column<ArrayElement> => ({
        title: `${AXES[axis]} (mm)`,
        cell: ({ positionM }) => shown(positionM[axis] * 1000),
      }),
    ),
    list('amplitudes', 'Extra factor', 1, 0.1),
    list('phasesDeg', 'Extra phase (°)', 0, 5),
    { title: 'Drive, with taper', cell: driveText },
  ];
  return <Table label="Elements" rows={elements} columns={columns} />;
}

function CustomTable({ elements }: { elements: readonly TableElement[] }): ReactElement {
  const { editPlan, removeElement } = useActions();

  const cell = (key: keyof TableElement, title: string, scale = 1, step = 1): Column<unknown> => ({
    title,
    cell: (_, n) => (
      <PlanCell
        field={`array.elements[${n}].${key}`}
        label={`${title} of element ${n + 1}`}
        scale={scale}
        unit={/\((.+)\)/.exec(title)?.[1]}
        step={step}
      />
    ),
  });
  const remove = (_: unknown, n: number): ReactElement => (
    <Button
      look="quiet"
      aria-label={`Remove element ${n + 1}`}
      disabled={elements.length === 1}
      onClick={() => removeElement(n)}
    >
      ×
    </Button>
  );
  // The new element carries on from the last two.
  const add = (): void => {
    const last = elements[elements.length - 1];
    const before = elements.at(-2) ?? { ...last, xM: last.xM - 0.05 };
    const next = (key: 'xM' | 'yM' | 'zM'): number => Number((2 * last[key] - before[key]).toPrecision(9));
    editPlan({
      array: {
        kind: 'custom',
        elements: [...elements, { xM: next('xM'), yM: next('yM'), zM: next('zM'), amplitude: 1, phaseDeg: 0 }],
      },
    });
  };
  const columns = [
    numbered('No.'),
    ...AXES.map((axis) => cell(`${axis}M`, `${axis} (mm)`, 1e-3)),
    cell('amplitude', 'Amplitude', 1, 0.1),
    cell('phaseDeg', 'Phase (°)', 1, 5),
    { title: '×', cell: remove },
  ];
  return (
    <>
      <Table label="Elements" rows={elements} columns={columns} />
      <div className="row">
        <Button disabled={elements.length >= MAX_ELEMENTS} onClick={add}>
          Add an element
        </Button>
      </div>
      <PasteRows />
    </>
  );
}

export function ElementTable({ elements }: { elements: readonly ArrayElement[] }): ReactElement {
  const array = useApp(({ draft }) => draft.array);
  return array.kind === 'custom' ? <CustomTable elements={array.elements} /> : <RegularTable elements={elements} />;
}
