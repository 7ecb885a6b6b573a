import { arrayElements } from '../../shared/array/elements';
import { wavelengthM } from '../../shared/math/units';
import { type ArrayConfig, elementCount, type Taper } from '../../shared/plan/array-schema';
import type { Plan } from '../../shared/plan/schema';

export type LengthUnit = 'λ' | 'mm';

const tidy = (value: number): number => Number(value.toPrecision(9));
/** To a micrometre, which also turns rounding noise such as 2e-18 into 0. */
const tidyM = (lengthM: number): number => Number(lengthM.toFixed(6)) + 0;

/** Another geometry with as many elements. A table starts from where the elements are now. */
function asKind(plan: Plan, kind: ArrayConfig['kind']): ArrayConfig {
  const count = elementCount(plan.array);
  const { spacingWavelengths, spacingM } =
    plan.array.kind === 'linear' || plan.array.kind === 'grid'
      ? plan.array
      : { spacingWavelengths: 0.5, spacingM: undefined };
  switch (kind) {
    case 'linear':
      return { kind, count, spacingWavelengths, spacingM };
    case 'grid': {
      let rows = Math.floor(Math.sqrt(count));
      while (count % rows !== 0) rows--;
      return { kind, columns: count / rows, rows, plane: 'xz', spacingWavelengths, spacingM };
    }
    case 'circular':
      // Neighbours about half a wavelength apart.
      return { kind, count, radiusWavelengths: Math.max(0.25, Number((count / (4 * Math.PI)).toFixed(2))) };
    case 'custom': {
      // Steering stays apart. A grid's taper runs along two axes and a table's cannot, so it goes into the amplitudes.
      const taper = plan.array.kind === 'grid' ? plan.taper : { kind: 'uniform' as const };
      const elements = arrayElements({ ...plan, taper, steering: undefined });
      return {
        kind,
        elements: elements.map(({ positionM: [x, y, z], amplitude, phaseDeg }) => ({
          xM: tidyM(x),
          yM: tidyM(y),
          zM: tidyM(z),
          amplitude: tidy(amplitude),
          phaseDeg,
        })),
      };
    }
  }
}

export const withKind = (plan: Plan, kind: ArrayConfig['kind']): Pick<Plan, 'array' | 'taper'> => ({
  array: asKind(plan, kind),
  taper: kind === 'custom' && plan.array.kind === 'grid' ? { kind: 'uniform' } : plan.taper,
});

export const lengthUnitOf = (array: ArrayConfig): LengthUnit =>
  Object.entries(array).some(([key, value]) => key.endsWith('M') && value !== undefined) ? 'mm' : 'λ';

/** The same array with its lengths in the other unit. In millimetres they stay put when the frequency changes. */
export function inUnit(array: ArrayConfig, unit: LengthUnit, frequencyHz: number): ArrayConfig {
  const [from, to, factor] =
    unit === 'mm' ? ['Wavelengths', 'M', wavelengthM(frequencyHz)] : ['M', 'Wavelengths', 1 / wavelengthM(frequencyHz)];
  const entries = Object.entries(array)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) =>
      key.endsWith(from)
        ? [key.slice(0, -from.length) + to, Number((Number(value) * factor).toPrecision(unit === 'mm' ? 6 : 5))]
        : [key, value],
    );
  return Object.fromEntries(entries);
}

export function taperOfKind(kind: Taper['kind'], before: Taper): Taper {
  const sideLobeDb = 'sideLobeDb' in before ? before.sideLobeDb : -30;
  if (kind === 'chebyshev') return { kind, sideLobeDb };
  return kind === 'taylor' ? { kind, sideLobeDb, nbar: 4 } : { kind };
}
