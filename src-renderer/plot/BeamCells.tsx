import { type ReactElement, useMemo } from 'react';
import type { Curve } from '../../shared/curves/curve';
import { formatInterval, formatNumber, shown } from '../../shared/format';
import { maxOf } from '../../shared/math/statistics';
import type { BeamFigures, Estimate } from '../../shared/metrics/beam';
import type { Limits } from '../../shared/plan/limits-schema';
import type { Sweep } from '../../shared/plan/schema';
import { VerdictBadge } from '../limits/VerdictBadge';
import { useCurves } from '../store/use-curves';
import type { SceneCurve } from './scene';

const SAME_PEAK_DB = 1;

export const BEAM_COLUMNS: readonly { key: keyof BeamFigures; title: string; unit: string; meaning: string }[] = [
  { key: 'pointingDeg', title: 'Pointing', unit: '°', meaning: 'Where the main lobe peaks' },
  { key: 'widthDeg', title: 'Width', unit: '°', meaning: 'Between the half-power points' },
  { key: 'sideLobeDb', title: 'Side lobe', unit: ' dB', meaning: 'The highest one, leaving out grating lobes' },
  {
    key: 'directivityDbi',
    title: 'Directivity',
    unit: ' dBi',
    meaning: 'With isotropic elements. Theory always has it; another curve only for a line swept from end to end',
  },
];

/** A model is drawn right round in the full circle, which must not change its figures unless its beam lies there. */
function sweptPart(curve: Curve, { fromDeg, toDeg }: Sweep): Curve {
  if (curve.band) return curve;
  const swept = (_: unknown, i: number): boolean =>
    (curve.anglesDeg[i] - fromDeg) * (curve.anglesDeg[i] - toDeg) <= 1e-9;
  const levelsDb = curve.levelsDb.filter(swept);
  const holdsPeak = maxOf(levelsDb.map((levelDb) => levelDb ?? -Infinity)) > -SAME_PEAK_DB;
  return holdsPeak ? { ...curve, anglesDeg: curve.anglesDeg.filter(swept), levelsDb } : curve;
}

/** "±0.2" for an interval that is about even, rounded outwards. Otherwise each side: "+0.9 −3.1". */
export function reachText({ value, interval }: Estimate): string {
  if (!interval || interval[0] >= interval[1]) return '';
  const [down, up] = [value - interval[0], interval[1] - value].map(
    (reach) => Math.max(1, Math.ceil(10 * reach - 1e-6)) / 10,
  );
  if (Math.abs(up - down) <= 0.11) return `±${formatNumber(Math.max(up, down))}`;
  return `+${formatNumber(up)} −${interval[0] <= -100 ? '∞' : formatNumber(down)}`;
}

/** A curve that is hidden or unfinished has no figures. */
export function BeamCells({ item }: { item: SceneCurve }): ReactElement[] {
  const { source, plan, hidden, run } = item;
  const wanted = !hidden && source.kind !== 'spots' && run?.complete !== false;
  // biome-ignore lint/correctness/useExhaustiveDependencies: each scene copies the curve, but not its levels.
  const payload = useMemo(
    () => (wanted ? { curve: sweptPart(source, plan.sweep), plan } : undefined),
    [wanted, source.levelsDb, plan],
  );
  const { value, busy } = useCurves('curves:beam', payload);
  return BEAM_COLUMNS.map(({ key, unit }) => {
    const estimate = value?.[key];
    const interval = formatInterval(estimate?.interval, unit);
    return (
      <td key={key} className="beam" aria-busy={busy} title={interval ? `95 %: ${interval}` : undefined}>
        {value && shown(estimate?.value, 1, unit)}
        {estimate && <span>{reachText(estimate)}</span>}
      </td>
    );
  });
}

/** Only a finished run is judged. */
export function VerdictCell({ item: { run, source }, limits }: { item: SceneCurve; limits: Limits }): ReactElement {
  // A mask is in the plot's angles, and a run is judged in its own.
  const judged = run?.complete && source.kind !== 'spots' && (run.inPlotsCut || !limits.mask?.length);
  const path = judged ? run.path : undefined;
  const { value, busy } = useCurves(
    'curves:verdict',
    useMemo(() => (path ? { path, limits } : undefined), [path, limits]),
  );
  const verdict = busy ? undefined : value?.judgement?.verdict;
  return (
    <td aria-busy={busy} title={value?.judgement?.caveat}>
      {verdict && <VerdictBadge verdict={verdict} />}
      {verdict && source.overTheAir && <span className="hint"> once corrected</span>}
    </td>
  );
}
