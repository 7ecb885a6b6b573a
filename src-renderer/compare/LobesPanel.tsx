import { type ReactElement, useMemo, useState } from 'react';
import { capitalise, formatInterval, shown } from '../../shared/format';
import { type Interval, reachWarning } from '../../shared/metrics/lobe-intervals';
import type { LobeAnalysis } from '../../shared/metrics/lobes';
import { Facts, Group, Note } from '../controls/blocks';
import { SelectField } from '../controls/fields';
import { type Column, Table } from '../controls/Table';
import { pairOf, type Scene } from '../plot/scene';
import { useCurves } from '../store/use-curves';

interface Feature {
  readonly name: string;
  readonly angleDeg: number;
  readonly levelDb: number;
  readonly widthDeg?: number | null;
  readonly intervalDb?: Interval;
}

const COLUMNS: Column<Feature>[] = [
  { title: 'Feature', text: true, cell: ({ name }) => name },
  { title: 'At', cell: ({ angleDeg }) => shown(angleDeg, 1, '°') },
  { title: 'Level', cell: ({ levelDb }) => shown(levelDb, 1, ' dB') },
  { title: 'Width', cell: ({ widthDeg }) => (widthDeg === undefined ? '' : shown(widthDeg, 1, '°')) },
];

const INTERVAL_COLUMN: Column<Feature> = { title: '95 % (dB)', cell: ({ intervalDb }) => formatInterval(intervalDb) };

const featuresOf = ({ lobes, nulls }: LobeAnalysis): Feature[] =>
  [
    ...lobes.map((lobe) => ({ ...lobe, name: `${capitalise(lobe.kind)} lobe${lobe.cutOff ? ', cut off' : ''}` })),
    ...nulls.map((dip) => ({ ...dip, name: 'Null' })),
  ].sort((a, b) => a.angleDeg - b.angleDeg);

/** One curve's lobes and nulls. */
export function LobesPanel({ scene }: { scene: Scene }): ReactElement | null {
  const [chosenId, setChosenId] = useState<string>();
  const lines = scene.all.filter(({ curve }) => curve.kind !== 'spots');
  const chosen = lines.find(({ curve }) => curve.id === chosenId) ?? pairOf(scene, undefined)?.[0] ?? lines.at(0);
  const { value } = useCurves('curves:lobes', chosen);
  const features = useMemo(() => (value ? featuresOf(value) : []), [value]);
  const theory = useCurves(
    'curves:lobes',
    chosen?.curve.band && !chosen.overlayOf ? lines.find(({ curve }) => curve.kind === 'theory') : undefined,
  ).value;
  if (!chosen) return null;
  const interval = formatInterval(value?.highestSideLobeIntervalDb, ' dB');
  const warning = theory && reachWarning(chosen.curve, theory);
  return (
    <Group title="Lobes and nulls">
      <SelectField
        label="Of the curve"
        value={chosen.curve.id}
        choices={lines.map(({ curve }) => [curve.id, curve.label])}
        onChange={setChosenId}
      />
      <Facts
        rows={[
          {
            label: 'Highest side lobe',
            value: shown(value?.highestSideLobeDb, 1, ' dB') + (interval && ` (95 %: ${interval})`),
          },
        ]}
      />
      {warning && <Note tone="warn">{warning}</Note>}
      {features.length > 0 && (
        <Table
          label="Lobes and nulls of the curve"
          rows={features}
          columns={chosen.curve.band ? [...COLUMNS, INTERVAL_COLUMN] : COLUMNS}
        />
      )}
    </Group>
  );
}
