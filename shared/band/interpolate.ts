import { add, scale } from '../math/complex';
import { roughDelayS } from './delay';
import { meanStepHz, sameFrequencies } from './frequencies';
import { delayLine, type Trace, timesConjugate, traceFrom, valueAt } from './trace';

/** A calibration can move the reference plane past a path, so a delay may be negative by this share of 1/Δf. */
const EARLY_SHARE = 0.1;

/**
 * A trace at other frequencies within its own. A range's delay can turn the phase most of a circle between two points,
 * so the delay is taken out first, and put back afterwards.
 */
export function interpolated(fromHz: Float64Array, trace: Trace, toHz: Float64Array): Trace {
  if (fromHz.length < 2 || sameFrequencies(fromHz, toHz)) return trace;
  const [roughS, periodS] = [roughDelayS(fromHz, trace), 1 / meanStepHz(fromHz)];
  const delayS = roughS < -EARLY_SHARE * periodS ? roughS + periodS : roughS;
  const slow = timesConjugate(trace, delayLine(fromHz, delayS));
  let below = 0;
  const values = traceFrom(toHz.length, (k) => {
    while (below < fromHz.length - 2 && fromHz[below + 1] <= toHz[k]) below++;
    const share = (toHz[k] - fromHz[below]) / (fromHz[below + 1] - fromHz[below]);
    return add(scale(valueAt(slow, below), 1 - share), scale(valueAt(slow, below + 1), share));
  });
  return timesConjugate(values, delayLine(toHz, -delayS));
}
