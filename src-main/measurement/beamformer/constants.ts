// Where a channel cannot be switched off, stepping it gives its states only up to a constant. This finds the constant.

import { overlap } from '../../../shared/beams/shapes';
import { type BeamformerChannel, unitWeights } from '../../../shared/beams/states';
import {
  add,
  type Complex,
  complexMean,
  complexSum,
  conjugate,
  magnitude,
  multiply,
  scale,
  subtract,
} from '../../../shared/math/complex';
import { leastBy, mean, rms, sum } from '../../../shared/math/statistics';
import { dbToField } from '../../../shared/math/units';
import type { Steps } from './settings';

/** States' errors are far from independent: those of a 6-bit chip come from its six bits. */
const INDEPENDENT_STATES = 16;
/** A smooth change of gain along an arc looks like a circle with another centre. This share of the radius allows for it. */
const ARC_BIAS = 0.2;
/** The lowest gain may be out by this share of itself, and by this share of the full one. */
const LOWEST_GAIN = { own: 0.5, full: 0.005 };
/** What may reach the horn past the board, as a share of one channel. More than `sigmas` of that is taken as leakage. */
const LEAKAGE = { share: 0.02, sigmas: 4 };

interface Centre {
  readonly value: Complex;
  /** The rms of its complex error. */
  readonly sigma: number;
}

export interface Centred {
  /** Each step's own weight. */
  readonly weights: readonly Complex[];
  /** The rms of the error that they all share. */
  readonly sigma: number;
}

/** Least squares to centre + response × nominal weight. */
function byNominal(points: readonly Complex[], nominal: readonly Complex[]): Centre {
  const [middle, nominalMiddle] = [complexMean(points), complexMean(nominal)];
  const shape = nominal.map((weight) => subtract(weight, nominalMiddle));
  const response = scale(overlap(points, shape), 1 / overlap(shape, shape).re);
  const misses = points.map((point, i) => magnitude(subtract(subtract(point, middle), multiply(response, shape[i]))));
  const freedom = Math.min(INDEPENDENT_STATES, points.length - 2);
  return {
    value: subtract(middle, multiply(response, nominalMiddle)),
    sigma: freedom > 0 ? rms(misses) / Math.sqrt(freedom) : ARC_BIAS * magnitude(response),
  };
}

/** The circle that fits the squared distances best (Kåsa, IEEE Trans. Instrumentation and Measurement 25, 1976). */
function byCircle(points: readonly Complex[]): Centre {
  const middle = complexMean(points);
  const about = points.map((point) => subtract(point, middle));
  const moment = (of: (point: Complex) => number): number => mean(about.map(of));
  const [xx, xy, yy] = [moment(({ re }) => re * re), moment(({ re, im }) => re * im), moment(({ im }) => im * im)];
  const [x, y] = (['re', 'im'] as const).map((part) => moment((point) => (point[part] * magnitude(point) ** 2) / 2));
  const determinant = xx * yy - xy * xy;
  const offset = { re: (x * yy - y * xy) / determinant, im: (y * xx - x * xy) / determinant };
  const radii = about.map((point) => magnitude(subtract(point, offset)));
  const radius = mean(radii);
  const freedom = Math.min(INDEPENDENT_STATES, points.length - 3);
  const sigma = rms(radii.map((each) => each - radius)) * radius * Math.sqrt((xx + yy) / determinant / freedom);
  return sigma >= 0 && sigma < Infinity
    ? { value: add(middle, offset), sigma }
    : { value: middle, sigma: Math.sqrt(xx + yy) };
}

/** The surest of what the steps allow: off, the lowest gain, the nominal shape either way round, or a circle. */
function centreOf(
  steps: readonly Complex[],
  { phase, gain }: BeamformerChannel,
  noise: number,
): Centre & { common: number } {
  const points = steps.slice(0, phase.values.length);
  const gains = gain?.nominal.length ?? 1;
  if (steps.length === points.length + gains) return { value: steps[steps.length - 1], sigma: noise, common: 0 };
  const circle = byCircle(points);
  const radius = magnitude(subtract(points[0], circle.value));
  const shapes = phase.nominal ? [phase.nominal, phase.nominal.map((deg) => -deg)].map(unitWeights) : [];
  // Channels are built alike, so what the shape gets wrong in one it gets wrong in all.
  const options = [circle, ...shapes.map((shape) => byNominal(points, shape))].map((centre) => ({
    ...centre,
    common: phase.nominal ? centre.sigma : Math.hypot(centre.sigma, ARC_BIAS * radius),
  }));
  if (gain && gains > 1) {
    const [lowest, least] = [steps[steps.length - 1], dbToField(gain.nominal[gains - 1])];
    const common = radius * (LOWEST_GAIN.own * least + LOWEST_GAIN.full);
    const value = scale(subtract(lowest, scale(points[0], least)), 1 / (1 - least));
    options.push({ value, sigma: Math.hypot(noise, common), common });
  }
  return leastBy(options, ({ sigma, common }) => Math.hypot(sigma, common));
}

/**
 * Each channel's own weights. With every channel's weight taken off, nothing should be left of a reading, so what is
 * left is shared out among the constants, to each as it is uncertain.
 */
export function withConstants({ values, rest }: Steps, lists: readonly BeamformerChannel[], noise: number): Centred[] {
  const centres = values.map((steps, i) => centreOf(steps, lists[i], noise));
  const weights = values.map((steps, i) => steps.map((step) => subtract(step, centres[i].value)));
  const shapes = weights.map((own, i) => own.slice(0, lists[i].phase.values.length));
  const sizes = shapes.map((shape) => rms(shape.map(magnitude)));
  const strongest = leastBy(shapes, (shape) => -rms(shape.map(magnitude)));
  // What a common error in the shape does to each channel.
  const commons = shapes.map((shape, i) => {
    const turn = shape.length === strongest.length ? overlap(shape, strongest) : { re: 0, im: 0 };
    return scale(turn, centres[i].common / (magnitude(turn) || 1));
  });
  const [left, allCommon] = [add(rest, complexSum(centres.map(({ value }) => value))), complexSum(commons)];
  const variance =
    magnitude(allCommon) ** 2 +
    sum(centres.map(({ sigma }) => sigma ** 2 + noise ** 2)) +
    (LEAKAGE.share * mean(sizes)) ** 2;
  const isLeakage = !(magnitude(left) ** 2 < LEAKAGE.sigmas ** 2 * variance);
  return weights.map((own, i) => {
    const { sigma, common } = centres[i];
    const covariance = add(multiply(commons[i], conjugate(allCommon)), { re: sigma ** 2, im: 0 });
    const share = isLeakage ? { re: 0, im: 0 } : scale(covariance, 1 / variance);
    return {
      weights: own.map((weight) => add(weight, multiply(share, left))),
      sigma: Math.sqrt(Math.max(0, sigma ** 2 + common ** 2 - magnitude(share) ** 2 * variance)),
    };
  });
}
