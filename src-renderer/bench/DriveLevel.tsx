import type { ReactElement } from 'react';
import { formatList, shown } from '../../shared/format';
import { type BenchChoice, hasGenerators, hasNetworkAnalyzer } from '../../shared/plan/bench-schema';
import { Note } from '../controls/blocks';
import { NumberField } from '../controls/fields';
import { levelLimitOf } from '../plan/bench-drafts';
import { PlanNumber } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectBenchDraft, selectRealBench } from '../store/plan-slice';

/** A level above this with no limit set is likelier a lost minus sign than meant. */
const USUAL_MAX_DBM = 0;

function levelsOf(bench: BenchChoice): number[] {
  if (hasGenerators(bench)) return (bench.source ? [bench.source] : bench.generators).map(({ levelDbm }) => levelDbm);
  const levelDbm = hasNetworkAnalyzer(bench) ? bench.networkAnalyzer.levelDbm : undefined;
  return levelDbm === undefined ? [] : [levelDbm];
}

function Level({ bench }: { bench: BenchChoice }): ReactElement {
  const { setField } = useActions();
  const stored = useApp(selectRealBench);
  const common = { label: 'Drive level', unit: 'dBm' };
  if (!hasGenerators(bench))
    return <PlanNumber field="bench.networkAnalyzer.levelDbm" placeholder="as set" {...common} />;
  if (bench.source) return <PlanNumber field="bench.source.levelDbm" {...common} />;
  const levelsDbm = [...new Set(levelsOf(bench))];
  // Generators beyond the array's count stay on the bench.
  const all = [...bench.generators, ...(hasGenerators(stored) ? stored.generators.slice(bench.generators.length) : [])];
  return (
    <NumberField
      {...common}
      value={levelsDbm.length === 1 ? levelsDbm[0] : undefined}
      placeholder={levelsDbm.length > 1 ? 'unlike' : undefined}
      issue={levelsDbm.some(Number.isNaN) ? 'must be a number' : undefined}
      onChange={(levelDbm = Number.NaN) =>
        setField(
          'bench.generators',
          all.map((generator) => ({ ...generator, levelDbm })),
        )
      }
    />
  );
}

/** The level of every source at once, beside the limits that hold for it. */
export function DriveLevel(): ReactElement | null {
  const bench = useApp(selectBenchDraft);
  const pcLimitDbm = useApp((state) => state.pcLevelLimitDbm);
  if (!hasGenerators(bench) && !hasNetworkAnalyzer(bench)) return null;
  const levelsDbm = [...new Set(levelsOf(bench))].sort((a, b) => a - b);
  const topDbm = levelsDbm.at(-1) ?? -Infinity;
  const limitDbm = Math.min(levelLimitOf(bench) ?? Infinity, pcLimitDbm ?? Infinity);
  const dbm = (levelDbm: number): string => `${levelDbm > 0 ? '+' : ''}${shown(levelDbm, 1, ' dBm')}`;
  return (
    <>
      <div className="fields pairs">
        <Level bench={bench} />
        <PlanNumber field="bench.levelLimitDbm" label="Level limit" unit="dBm" placeholder="none" />
      </div>
      {levelsDbm.length > 1 && <p className="hint">The generators are at {formatList(levelsDbm.map(dbm))}.</p>}
      {pcLimitDbm !== undefined && <p className="hint">This PC allows at most {dbm(pcLimitDbm)}.</p>}
      {topDbm > limitDbm && (
        <Note tone="bad">
          {dbm(topDbm)} is above the limit of {dbm(limitDbm)}, so RF will not go on.
        </Note>
      )}
      {topDbm > USUAL_MAX_DBM && limitDbm === Infinity && (
        <Note tone="warn">
          {dbm(topDbm)} is {shown(10 ** (topDbm / 10))} mW, and no limit is set. Check the sign.
        </Note>
      )}
    </>
  );
}
