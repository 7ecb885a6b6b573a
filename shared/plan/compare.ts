import type { BenchChoice } from './bench-schema';
import type { Plan } from './schema';

/** JSON with its keys in order, so that equal values give equal text. */
export const keyOf = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'object' && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );

const sameBy =
  <T>(part: (value: T) => unknown) =>
  (a: T, b: T): boolean =>
    a === b || keyOf(part(a)) === keyOf(part(b));

const directionIn = (aim?: Plan['steering']): number[] | undefined => aim && [aim.thetaDeg, aim.phiDeg];

export const sameDesign = sameBy<Plan>(
  ({ frequencyHz, designFrequencyHz, array, taper, steering, horn, trueTimeDelay }) => [
    frequencyHz,
    designFrequencyHz ?? frequencyHz,
    trueTimeDelay ?? false,
    array,
    taper,
    directionIn(steering),
    directionIn(horn),
    horn.distanceM,
  ],
);

export const sameCut = sameBy<Plan>(({ sweep: { cut, thetaDeg, phiDeg, broadside, fromDeg, toDeg } }) => [
  cut,
  broadside ?? (cut === 'azimuth' ? thetaDeg : phiDeg),
  fromDeg,
  toDeg,
]);

export const sameBench = sameBy<BenchChoice>((bench) => bench);
