import { range } from '../math/range';
import { maxOf } from '../math/statistics';
import { radToDeg, wavelengthM, wrap180 } from '../math/units';
import { type ArrayConfig, elementCount } from '../plan/array-schema';
import type { Plan } from '../plan/schema';
import { type Direction, pathPhaseRad, type Vector } from './geometry';
import { taperWeights } from './tapers';

export interface ArrayElement {
  readonly positionM: Vector;
  /** Iₙ/Imax, as a field ratio. */
  readonly amplitude: number;
  /** δₙ, steering included. Positive leads. */
  readonly phaseDeg: number;
}

export type ArrayDesign = Pick<
  Plan,
  'array' | 'frequencyHz' | 'taper' | 'steering' | 'designFrequencyHz' | 'trueTimeDelay'
>;

const centred = (index: number, count: number): number => index - (count - 1) / 2;

function positionsM(array: ArrayConfig, frequencyHz: number): Vector[] {
  const lengthM = (metres?: number, wavelengths = 0): number => metres ?? wavelengths * wavelengthM(frequencyHz);
  switch (array.kind) {
    case 'linear': {
      const spacingM = lengthM(array.spacingM, array.spacingWavelengths);
      return range(array.count).map((n) => [centred(n, array.count) * spacingM, 0, 0]);
    }
    case 'grid': {
      const spacingM = lengthM(array.spacingM, array.spacingWavelengths);
      const ownRowSpacingM = lengthM(array.rowSpacingM, array.rowSpacingWavelengths);
      const rowSpacingM = ownRowSpacingM > 0 ? ownRowSpacingM : spacingM;
      return range(elementCount(array)).map((n) => {
        const u = centred(n % array.columns, array.columns) * spacingM;
        const v = centred(Math.floor(n / array.columns), array.rows) * rowSpacingM;
        return ({ xy: [u, v, 0], xz: [u, 0, v], yz: [0, u, v] } as const)[array.plane];
      });
    }
    case 'circular': {
      const radiusM = lengthM(array.radiusM, array.radiusWavelengths);
      return range(array.count).map((n) => {
        const angleRad = (2 * Math.PI * n) / array.count;
        return [radiusM * Math.cos(angleRad), radiusM * Math.sin(angleRad), 0];
      });
    }
    case 'custom':
      return array.elements.map(({ xM, yM, zM }) => [xM, yM, zM]);
  }
}

/** A grid is tapered along its rows and its columns; any other array in element order. */
function taperOver({ array, taper }: ArrayDesign): number[] {
  if (array.kind !== 'grid') return taperWeights(taper, elementCount(array));
  const along = taperWeights(taper, array.columns);
  return taperWeights(taper, array.rows).flatMap((rowWeight) => along.map((weight) => rowWeight * weight));
}

/** Where each element is and how it is driven. Steering to û₀ adds δₙ = −k·rₙ·û₀. */
export function arrayElements(design: ArrayDesign): ArrayElement[] {
  const { array, frequencyHz, steering, designFrequencyHz = frequencyHz } = design;
  const steeringHz = design.trueTimeDelay ? frequencyHz : designFrequencyHz;
  const own = (n: number): { amplitude: number; phaseDeg: number } =>
    array.kind === 'custom'
      ? array.elements[n]
      : { amplitude: array.amplitudes?.[n] ?? 1, phaseDeg: array.phasesDeg?.[n] ?? 0 };
  const weights = taperOver(design).map((weight, n) => weight * own(n).amplitude);
  const peak = maxOf(weights.map(Math.abs));
  return positionsM(array, designFrequencyHz).map((positionM, n) => {
    const steeringDeg = steering ? -radToDeg(pathPhaseRad(positionM, steeringHz, steering)) : 0;
    // An extreme Taylor taper has negative weights, which a generator makes with half a turn.
    const signDeg = weights[n] < 0 ? 180 : 0;
    return {
      positionM,
      amplitude: Math.abs(weights[n]) / peak,
      phaseDeg: wrap180(own(n).phaseDeg + steeringDeg + signDeg),
    };
  });
}

/** δₙ + ζₙ: the phase that each element would have from a direction. */
export const phasesTowardsDeg = (
  elements: readonly ArrayElement[],
  frequencyHz: number,
  direction: Direction,
): number[] => elements.map((e) => e.phaseDeg + radToDeg(pathPhaseRad(e.positionM, frequencyHz, direction)));
