import { beamsOverBand } from '../../../shared/band/over-band';
import { describeFault } from '../../../shared/beams/diagnosis';
import type { Curve } from '../../../shared/curves/curve';
import { groupBy } from '../../../shared/group-by';
import { range } from '../../../shared/math/range';
import type { Lobe } from '../../../shared/metrics/lobes';
import type { Judgement } from '../../../shared/metrics/verdict';
import { pointCount } from '../../../shared/plan/schema';
import { isReconstructed, type Session } from '../../../shared/session/session';
import { summarise } from '../../../shared/session/summary';
import { alignmentMeaning } from '../../../shared/session/wording';

const rounded = (_key: string, value: unknown): unknown =>
  typeof value === 'number' ? Number(value.toFixed(3)) : value;

/** Under the names that the plan gives them. The mask is a list, as it is there. */
function limitsByName({ results }: Judgement): object {
  const groups = [...groupBy(results, ({ name }) => name)].map(([name, group]) => {
    const own = group.map(({ name: _name, ...result }) => result);
    return [name, name === 'mask' ? own : own[0]];
  });
  return Object.fromEntries(groups);
}

/** What `aflab summary` prints: the figures of the Compare step. */
export function summaryJson(session: Session): string {
  const { plan, label, alignment, bandResponses: band } = session;
  const { curves, lobes, comparisons, diagnosis, states, judgement, largestDriftDeg, warnings } = summarise(session);
  const nameOf = (curve: Curve): string => {
    const place = curves.filter(({ kind }) => kind === curve.kind).indexOf(curve);
    return place === 0 ? curve.kind : `${curve.kind}-${place + 1}`;
  };
  const ofKind = (all: readonly Lobe[], wanted: Lobe['kind']): Omit<Lobe, 'kind'>[] =>
    all.flatMap(({ kind, ...lobe }) => (kind === wanted ? [lobe] : []));
  const summary = {
    ...label,
    startedAt: session.startedAt,
    status: session.status,
    virtual: session.virtual,
    frequencyHz: plan.frequencyHz,
    angles: plan.angles ?? 'theta-phi',
    serialNumber: plan.report?.serialNumber,
    verdict: judgement?.verdict,
    verdictCaveat: judgement?.caveat,
    limits: judgement && limitsByName(judgement),
    mode: plan.sweep.mode,
    points: isReconstructed(session) ? undefined : { read: session.points.length, planned: pointCount(plan.sweep) },
    readings: session.readingCount,
    alignment: {
      method: plan.alignment.method,
      meaning: alignmentMeaning(session),
      offsetsDeg: alignment?.offsetsDeg,
      offsetsDb: alignment?.offsetsDb,
      residualDb: alignment?.residualDb,
    },
    lobes: Object.fromEntries(
      lobes.map(({ curve, analysis, beam }) => [
        nameOf(curve),
        {
          label: curve.label,
          main: ofKind(analysis.lobes, 'main'),
          grating: ofKind(analysis.lobes, 'grating'),
          side: ofKind(analysis.lobes, 'side'),
          highestSideLobeDb: analysis.highestSideLobeDb,
          highestSideLobeIntervalDb: analysis.highestSideLobeIntervalDb,
          nulls: analysis.nulls,
          beam,
        },
      ]),
    ),
    agreement: comparisons.map(({ first, second, agreementDb, lobes: pairs }) => ({
      curve: nameOf(first),
      against: nameOf(second),
      errorSignalDb: agreementDb,
      lobes: pairs.map(({ first: own, second: other, ...differences }) => ({
        kind: (other ?? own)?.kind,
        angleDeg: (other ?? own)?.angleDeg,
        ...differences,
      })),
    })),
    spotCheck: session.spotCheck && {
      agrees: session.spotCheck.agrees,
      errorSignalDb: session.spotCheck.errorSignalDb,
    },
    elements: diagnosis?.elements.map((element) => element ?? { gainDb: null, phaseDeg: null }),
    suspects: diagnosis?.suspects ?? [],
    slopes: diagnosis?.slopes,
    apparentHornDistanceM: diagnosis?.apparentHornDistanceM ?? null,
    diagnosis: states ? [...states.faults.map(describeFault), ...(diagnosis?.sentences ?? [])] : diagnosis?.sentences,
    corrections: diagnosis?.corrections,
    states: states && {
      measuredAt: states.measuredAt,
      diagnosis: states.sentences,
      faults: states.faults,
      channels: states.channels.map(({ weights: _weights, faults: _faults, ...channel }) => channel),
    },
    band: band && beamsOverBand(band, range(band.frequenciesHz.length)),
    gate: band?.gate,
    echoes: band?.impulse?.echoes,
    noiseFloorDbm: session.checks?.noiseFloorDbm,
    largestDriftDeg,
    warnings,
  };
  return JSON.stringify(summary, rounded, 2);
}
