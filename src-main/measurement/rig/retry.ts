import { setTimeout } from 'node:timers/promises';
import { type Instrument, InstrumentFault } from '../../instruments/bench-types';

/** Enough tries to outlast a burst of faults, and enough time for a generator to lock again. */
const PATIENCE = { leastTries: 4, leastMs: 5000, mostTries: 12, firstWaitMs: 20, longestWaitMs: 1000 };

interface Failure {
  readonly instrument: Instrument;
  readonly fault: InstrumentFault;
}

class Failures extends Error {
  constructor(readonly failures: readonly Failure[]) {
    super(failures[0].fault.message);
  }
}

/** Does something to several instruments at once, and waits for all of them even if one fails. */
export async function onEach<I extends Instrument, T>(
  instruments: readonly I[],
  action: (instrument: I, index: number) => Promise<T>,
): Promise<T[]> {
  const results = await Promise.allSettled(instruments.map(action));
  const failures = results.flatMap((result, i) => {
    if (result.status === 'fulfilled') return [];
    if (result.reason instanceof InstrumentFault) return [{ instrument: instruments[i], fault: result.reason }];
    throw result.reason;
  });
  if (failures.length > 0) throw new Failures(failures);
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}

/** A link that cannot be flushed reports only silence. What made it need flushing says more. */
function mostTelling({ instrument, fault }: Failure, firstFaults: Map<Instrument, InstrumentFault>): InstrumentFault {
  const first = firstFaults.get(instrument);
  return fault.kind === 'timeout' && (first?.kind === 'garbled' || first?.kind === 'timeout') ? first : fault;
}

export interface Recovery {
  readonly fault: InstrumentFault;
  readonly phaseLost: boolean;
}

/**
 * Runs `attempt`, whose I/O goes through `onEach`. After a fault it recovers those instruments and runs all of it
 * again. A fault that persists is thrown.
 */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  signal: AbortSignal,
  onRecovered: (recovery: Recovery) => void,
): Promise<T> {
  const unrecovered = new Map<Instrument, InstrumentFault>();
  const recover = async (instrument: Instrument): Promise<void> => {
    const { phaseLost } = await instrument.recover();
    const fault = unrecovered.get(instrument);
    unrecovered.delete(instrument);
    if (fault) onRecovered({ fault, phaseLost });
  };
  let firstFaultMs: number | undefined;
  for (let tries = 1; ; tries++) {
    signal.throwIfAborted();
    try {
      await onEach([...unrecovered.keys()], recover);
      return await attempt();
    } catch (error) {
      if (!(error instanceof Failures)) throw error;
      for (const { instrument, fault } of error.failures) {
        if (!unrecovered.has(instrument) || fault.kind === 'unlocked') unrecovered.set(instrument, fault);
      }
      firstFaultMs ??= performance.now();
      const longEnough = tries >= PATIENCE.leastTries && performance.now() - firstFaultMs >= PATIENCE.leastMs;
      if (longEnough || tries >= PATIENCE.mostTries) throw mostTelling(error.failures[0], unrecovered);
    }
    await setTimeout(Math.min(PATIENCE.longestWaitMs, PATIENCE.firstWaitMs * 2 ** (tries - 1)), undefined, { signal });
  }
}
