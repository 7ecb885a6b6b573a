import { onTestFinished } from 'vitest';
import { add, fromPolar, magnitude, multiply, scale } from '../../../shared/math/complex';
import { maxOf } from '../../../shared/math/statistics';
import { dbToField, degToRad } from '../../../shared/math/units';
import type { NetworkBench } from '../../../shared/plan/bench-schema';
import { type FrequencyBand, planSchema } from '../../../shared/plan/schema';
import { onEach } from '../../instruments/instrument';
import { openBench } from '../../instruments/open-bench';
import { withRetries } from '../../measurement/rig/retry';
import { temporaryFolder } from '../../testing/machine';
import { type ChamberOptions, startChamber } from '../../virtual-chamber/chamber';

export const FREQUENCY_HZ = 2.45e9;
export const BAND = { fromHz: 2.2e9, toHz: 2.7e9, points: 11 };

const plan = planSchema.parse({
  frequencyHz: FREQUENCY_HZ,
  array: { kind: 'linear', count: 4, spacingWavelengths: 0.5 },
});

export const retrying = <T>(attempt: () => Promise<T>): Promise<T> =>
  withRetries(attempt, new AbortController().signal, () => {});

type Options = Omit<ChamberOptions, 'plan'> & { instruments?: 'by-hand' | 'switch' };

/** A virtual analyzer with no noise to speak of, for the length of the test. */
export async function analyzerChamber(options: Options = {}) {
  const chamber = await startChamber({ plan, instruments: 'by-hand', signalToNoiseDb: 140, ...options });
  onTestFinished(() => chamber.close());
  const recordFolder = temporaryFolder();

  async function open(changes: Partial<NetworkBench> = {}, levelDbm?: number) {
    const config = { ...chamber.bench, networkAnalyzer: { ...chamber.bench.networkAnalyzer, levelDbm }, ...changes };
    const bench = await openBench(config, { recordFolder, elementCount: 4 });
    onTestFinished(async () => void (await bench.close()));
    const analyzer = bench.networkAnalyzer;
    if (!analyzer) throw new Error('The bench has no network analyzer.');
    let frequenciesHz: readonly number[] = [];
    return {
      bench,
      async start(band?: FrequencyBand, frequencyHz = FREQUENCY_HZ) {
        const [sweep] = await retrying(() => onEach([analyzer], () => analyzer.setSweep(frequencyHz, band)));
        await retrying(() => bench.source.setRf(true));
        frequenciesHz = sweep.frequenciesHz;
        return sweep;
      },
      /** The largest error of one reading, as a share of the true S21. */
      async readingError(element?: number): Promise<number> {
        if (element) chamber.connect({ kind: 'element', element });
        const [{ powersDbm, phasesDeg = [] }] = await retrying(() => onEach([analyzer], () => analyzer.read()));
        if (powersDbm.length !== frequenciesHz.length) return Infinity;
        return maxOf(
          frequenciesHz.map((frequencyHz, k) => {
            const truth = multiply(chamber.truth.s21(frequencyHz), chamber.analyzer.tracking(frequencyHz));
            const read = fromPolar(dbToField(powersDbm[k]), degToRad(phasesDeg[k]));
            return magnitude(add(read, scale(truth, -1))) / magnitude(truth);
          }),
        );
      },
    };
  }
  return { plan, chamber, open, found: chamber.analyzer.settings() };
}
