import { formatNumber } from '../format';
import { median } from '../math/statistics';
import { SPEED_OF_LIGHT_M_PER_S } from '../math/units';
import type { Responses } from '../session/records';

/** 1/√2.07, for solid PTFE. */
const VELOCITY_FACTOR = 0.695;
/** A delay is named if it is this long, and this many standard deviations. */
const NOTABLE = { ps: 10, sigmas: 4 };
const MAX_DESCRIBED = 3;

export const cableLengthMm = (delayPs: number): number => delayPs * 1e-9 * SPEED_OF_LIGHT_M_PER_S * VELOCITY_FACTOR;

/** "Element 3’s path is 41 ps longer than element 1’s, about 8.5 mm of PTFE cable." */
export function delaySentences({ elements }: Responses): string[] {
  const delays = elements.flatMap((each, n) =>
    each?.delayPs === undefined ? [] : [{ element: n + 1, ps: each.delayPs, sigmaPs: each.sigmaPs ?? 0 }],
  );
  const middlePs = median(delays.map(({ ps }) => ps));
  // A fault in the first element must not be blamed on all the others.
  const [referencePs, reference] =
    delays.length > 2 && Math.abs(middlePs) >= NOTABLE.ps
      ? [middlePs, 'the median element']
      : [0, `element ${delays[0]?.element}`];
  return delays
    .map((delay) => ({ ...delay, ps: delay.ps - referencePs }))
    .filter(({ ps, sigmaPs }) => Math.abs(ps) >= Math.max(NOTABLE.ps, NOTABLE.sigmas * sigmaPs))
    .sort((a, b) => Math.abs(b.ps) - Math.abs(a.ps))
    .slice(0, MAX_DESCRIBED)
    .map(
      ({ element, ps }) =>
        `Element ${element}’s path is ${formatNumber(Math.abs(ps), 0)} ps ${ps > 0 ? 'longer' : 'shorter'} than ${reference}’s, about ${formatNumber(cableLengthMm(Math.abs(ps)))} mm of PTFE cable.`,
    );
}
