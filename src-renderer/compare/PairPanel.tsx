import { type ReactElement, type ReactNode, useMemo } from 'react';
import { capitalise, shown, signed } from '../../shared/format';
import { describeAgreement } from '../../shared/metrics/comparison';
import type { LobePair } from '../../shared/metrics/lobes';
import { Button, Group } from '../controls/blocks';
import { SelectField } from '../controls/fields';
import { type Column, Table } from '../controls/Table';
import { pairOf, type Scene } from '../plot/scene';
import { useActions, useApp } from '../store/context';
import { useCurves } from '../store/use-curves';

const isCutOff = ({ first, second }: LobePair): boolean => Boolean(first?.cutOff || second?.cutOff);

const COLUMNS: Column<LobePair>[] = [
  {
    title: 'Lobe',
    text: true,
    cell: (pair) => capitalise((pair.first ?? pair.second)?.kind ?? '') + (isCutOff(pair) ? '*' : ''),
  },
  { title: 'At (°)', cell: ({ first, second }) => shown((first ?? second)?.angleDeg) },
  { title: 'A (dB)', cell: ({ first }) => shown(first?.levelDb) },
  { title: 'B (dB)', cell: ({ second }) => shown(second?.levelDb) },
  { title: 'A − B (dB)', cell: ({ levelDifferenceDb }) => signed(levelDifferenceDb) },
  { title: 'Shift (°)', cell: ({ angleDifferenceDeg }) => signed(angleDifferenceDeg) },
  { title: 'Wider (°)', cell: ({ widthDifferenceDeg }) => signed(widthDifferenceDeg) },
];

/** Any two curves: their agreement and, after `children` have explained it, their lobes side by side. */
export function PairPanel({ scene, children }: { scene: Scene; children: ReactNode }): ReactElement {
  const { setView } = useActions();
  const chosen = useApp((state) => state.pair);
  const pair = useMemo(() => pairOf(scene, chosen), [scene, chosen]);
  const { value, busy } = useCurves(
    'curves:comparison',
    useMemo(() => pair && { first: pair[0], second: pair[1] }, [pair]),
  );
  if (!pair)
    return (
      <>
        <p className="muted">
          A comparison needs two curves. Import a file, measure, or overlay a session from the library.
        </p>
        {children}
      </>
    );
  const [first, second] = pair.map(({ curve }) => curve.id);
  const choices = scene.all
    .filter(({ curve }) => curve.kind !== 'spots')
    .map(({ curve }) => [curve.id, curve.label] as const);
  const agreementDb = value?.agreementDb;
  return (
    <div className="stack" aria-busy={busy}>
      <div className="fields pairs">
        <SelectField
          label="Curve A"
          value={first}
          choices={choices}
          onChange={(id) => setView({ pair: [id, second] })}
        />
        <SelectField
          label="Curve B"
          value={second}
          choices={choices}
          onChange={(id) => setView({ pair: [first, id] })}
        />
      </div>
      <div className="card row">
        <output className="figure grow" aria-label="Agreement">
          {shown(agreementDb, 1, ' dB')}
        </output>
        <Button onClick={() => setView({ view: 'difference' })}>Plot A − B</Button>
        <p className="hint whole-row">
          {agreementDb === null
            ? 'The curves share no angles.'
            : `RMS error signal${agreementDb === undefined ? '' : ` over ${shown(value?.sharedDeg, 0, '°')}: ${describeAgreement(agreementDb)}`}`}
        </p>
      </div>
      {children}
      {value && value.lobes.length > 0 && (
        <Group title="A and B, lobe by lobe">
          <Table label="Lobe by lobe" rows={value.lobes} columns={COLUMNS} />
          {value.lobes.some(isCutOff) && (
            <p className="hint">* A curve ends while still rising, so its true peak may lie beyond.</p>
          )}
        </Group>
      )}
    </div>
  );
}
