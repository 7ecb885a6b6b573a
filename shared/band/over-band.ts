// The array and its elements against frequency, from a session that `sessionAt` has worked through.
import { arrayFactor } from '../array/array-factor';
import { type ArrayElement, arrayElements } from '../array/elements';
import { cutDirection } from '../array/geometry';
import { FLOOR_DB, normalisedDb } from '../curves/curve';
import { drawingAnglesDeg } from '../curves/model-curves';
import { dbToField, fieldToDb, wrap180 } from '../math/units';
import { mainLobe } from '../metrics/beam';
import { analyseLobes } from '../metrics/lobes';
import { nearestIndex, planAt } from './frequencies';
import { type BandResponses, errorsAt } from './responses';

export interface BeamAtFrequency {
  readonly frequencyHz: number;
  /** Null is what the cut does not show. */
  readonly mainLobeDeg: number | null;
  readonly widthDeg: number | null;
  readonly highestSideLobeDb: number | null;
}

/** Angles that resolve every lobe, even at the top of the band. */
export const bandAnglesDeg = ({ plan, frequenciesHz }: BandResponses): number[] =>
  drawingAnglesDeg(planAt(plan, frequenciesHz[frequenciesHz.length - 1]), 'sweep');

/** Gives |AF| along the cut at the k-th frequency: as built, or in theory. */
function cutsOf(band: BandResponses, anglesDeg: readonly number[], asBuilt: boolean): (k: number) => Float64Array {
  const { plan, frequenciesHz } = band;
  const directions = anglesDeg.map((angleDeg) => cutDirection(plan.sweep, angleDeg));
  const designed = arrayElements(plan);
  return (k) => {
    const elements = plan.trueTimeDelay ? arrayElements(planAt(plan, frequenciesHz[k])) : designed;
    const errors = asBuilt ? errorsAt(band, k) : [];
    const built = elements.map(
      ({ positionM, amplitude, phaseDeg }, n): ArrayElement => ({
        positionM,
        amplitude: amplitude * dbToField(errors[n]?.gainDb ?? 0),
        phaseDeg: phaseDeg + (errors[n]?.phaseDeg ?? 0),
      }),
    );
    return arrayFactor(built, frequenciesHz[k], directions);
  };
}

/** One row of levels for each of those frequencies, relative to its own peak. */
export function levelMap(
  band: BandResponses,
  indexes: readonly number[],
  anglesDeg: readonly number[],
): Float32Array[] {
  const cutAt = cutsOf(band, anglesDeg, true);
  return indexes.map((k) => {
    const fields = cutAt(k);
    const peak = fields.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
    const levelsDb = new Float32Array(fields.length);
    for (let i = 0; i < fields.length; i++) levelsDb[i] = Math.max(FLOOR_DB, fieldToDb(fields[i] / peak));
    return levelsDb;
  });
}

export function beamsOverBand(
  band: BandResponses,
  indexes: readonly number[],
  kind: 'reconstructed' | 'theory' = 'reconstructed',
): BeamAtFrequency[] {
  const anglesDeg = bandAnglesDeg(band);
  const cutAt = cutsOf(band, anglesDeg, kind === 'reconstructed');
  return indexes.map((k) => {
    const plan = planAt(band.plan, band.frequenciesHz[k]);
    const { lobes, highestSideLobeDb } = analyseLobes(
      { id: kind, kind, label: kind, anglesDeg, levelsDb: normalisedDb(cutAt(k)) },
      plan,
    );
    const main = mainLobe(lobes, plan);
    return {
      frequencyHz: plan.frequencyHz,
      mainLobeDeg: main?.angleDeg ?? null,
      widthDeg: main?.widthDeg ?? null,
      highestSideLobeDb,
    };
  });
}

export interface ElementOverBand {
  /** From 1. */
  readonly element: number;
  readonly gainsDb: number[];
  /** Unwrapped, and within half a turn of zero at the plan's frequency. */
  readonly phasesDeg: number[];
}

/** Each driven element's error, relative to the first. */
export function elementsOverBand(band: BandResponses, indexes: readonly number[]): ElementOverBand[] {
  const errors = indexes.map((k) => errorsAt(band, k));
  const centre = nearestIndex(
    indexes.map((k) => band.frequenciesHz[k]),
    band.plan.frequencyHz,
  );
  return band.elements.flatMap((element, n) => {
    if (!element) return [];
    const phasesDeg = errors.map((row) => row[n]?.phaseDeg ?? 0);
    // Noise has no phase to follow.
    for (let i = 1; i < phasesDeg.length && !element.dead; i++)
      phasesDeg[i] = phasesDeg[i - 1] + wrap180(phasesDeg[i] - phasesDeg[i - 1]);
    const turnsDeg = phasesDeg[centre] - wrap180(phasesDeg[centre]);
    return [
      {
        element: n + 1,
        gainsDb: errors.map((row) => row[n]?.gainDb ?? 0),
        phasesDeg: phasesDeg.map((phaseDeg) => phaseDeg - turnsDeg),
      },
    ];
  });
}
