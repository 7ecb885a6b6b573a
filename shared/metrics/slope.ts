import type { ArrayElement } from '../array/elements';
import { type Direction, fromBroadside, pathPhaseRad } from '../array/geometry';
import { complexSum, fromPolar, magnitude } from '../math/complex';
import { range } from '../math/range';
import { circularMeanDeg, maxOf, mean, sum } from '../math/statistics';
import { degToRad, radToDeg, wrap180 } from '../math/units';
import type { GainPhase, Plan } from '../plan/schema';

const SEARCH_DEG = 12;

/** An even phase slope, and the turn of the whole array that would cause it. */
export interface PhaseSlope {
  readonly axis: 'azimuth' | 'elevation';
  /** The horn would lie this far from where the plan says, towards higher angles. */
  readonly pointingDeg: number;
  /** One standard deviation of that. */
  readonly sigmaDeg: number;
  /** From one element to the next. Only for a line. */
  readonly degPerElement?: number;
}

/** The turn that best explains the phases: searched first, since they wrap, then refined by least squares. */
function bestTurnDeg(ratesDegPerDeg: readonly number[], phasesDeg: readonly number[]): number {
  const stepDeg = Math.min(1, 20 / maxOf(ratesDegPerDeg.map(Math.abs)));
  const steps = Math.ceil(SEARCH_DEG / stepDeg);
  const restsDeg = (turnDeg: number): number[] =>
    phasesDeg.map((phaseDeg, n) => phaseDeg - ratesDegPerDeg[n] * turnDeg);
  // The slight preference for small turns chooses among the equal fits of a widely spaced array.
  const fit = (turnDeg: number): number =>
    magnitude(complexSum(restsDeg(turnDeg).map((restDeg) => fromPolar(1, degToRad(restDeg))))) *
    (1 - 1e-3 * Math.abs(turnDeg));
  const turnsDeg = range(2 * steps + 1).map((i) => (i - steps) * stepDeg);
  const fits = turnsDeg.map(fit);
  const roughDeg = turnsDeg[fits.indexOf(maxOf(fits))];
  const commonDeg = circularMeanDeg(restsDeg(roughDeg));
  const moment = sum(restsDeg(roughDeg).map((restDeg, n) => wrap180(restDeg - commonDeg) * ratesDegPerDeg[n]));
  return roughDeg + moment / sum(ratesDegPerDeg.map((rate) => rate * rate));
}

/** The slopes along each axis on which the array has a width, and each element's phase once they are taken out. */
export function separateSlopes(
  plan: Plan,
  elements: readonly ArrayElement[],
  errors: readonly ((GainPhase & { readonly sigmaDeg?: number }) | null)[],
): { slopes: PhaseSlope[]; restsDeg: (number | null)[] } {
  const driven = range(elements.length).filter((n) => errors[n] !== null);
  let phasesDeg = driven.map((n) => errors[n]?.phaseDeg ?? 0);
  const slopes: PhaseSlope[] = [];
  for (const axis of ['azimuth', 'elevation'] as const) {
    // φ does not turn a direction on the pole, so there, as from broadside, the turn is about the horn itself.
    const turned = (byDeg: number): Direction => {
      const [azimuthDeg, elevationDeg] = axis === 'azimuth' ? [byDeg, 0] : [0, byDeg];
      const { thetaDeg, phiDeg } = plan.horn;
      if (plan.angles === 'broadside' || thetaDeg % 180 === 0)
        return fromBroadside(plan.horn, { azimuthDeg, elevationDeg });
      return { thetaDeg: thetaDeg + elevationDeg, phiDeg: phiDeg + azimuthDeg };
    };
    const pathDeg = (n: number, byDeg: number): number =>
      radToDeg(pathPhaseRad(elements[n].positionM, plan.frequencyHz, turned(byDeg)));
    const rawRates = driven.map((n) => (pathDeg(n, 0.01) - pathDeg(n, -0.01)) / 0.02);
    const centre = mean(rawRates);
    const rates = rawRates.map((rate) => rate - centre);
    if (maxOf(rates.map(Math.abs)) < 0.1 || (plan.array.kind === 'linear' && slopes.length > 0)) continue;
    const pointingDeg = bestTurnDeg(rates, phasesDeg);
    phasesDeg = phasesDeg.map((phaseDeg, i) => phaseDeg - rates[i] * pointingDeg);
    const perElement = (pointingDeg * (rates[1] - rates[0])) / (driven[1] - driven[0]);
    const sigmaDeg =
      Math.sqrt(sum(driven.map((n, i) => (rates[i] * (errors[n]?.sigmaDeg ?? 0)) ** 2))) /
      sum(rates.map((rate) => rate ** 2));
    slopes.push({ axis, pointingDeg, sigmaDeg, degPerElement: plan.array.kind === 'linear' ? perElement : undefined });
  }
  const commonDeg = circularMeanDeg(phasesDeg);
  const restsDeg = errors.map((error, n) => (error ? wrap180(phasesDeg[driven.indexOf(n)] - commonDeg) : null));
  return { slopes, restsDeg };
}
