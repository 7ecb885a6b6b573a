import { expect, onTestFinished, test, vi } from 'vitest';
import { InstrumentFault } from '../../instruments/bench-types';
import { stage } from '../testing/direct-run';
import { onEach, withRetries } from './retry';

test('lasting garbage is reported as that, and not as the silence that follows it', async () => {
  const clock = vi.spyOn(performance, 'now');
  onTestFinished(() => clock.mockRestore());
  let nowMs = 0;
  clock.mockImplementation(() => nowMs);
  const recover = async () => {
    nowMs += 2000;
    throw new InstrumentFault('receiver', 'timeout', 'It did not answer.', 'Check its power.');
  };
  const receiver = { ...stage().chamber.bench.receiver, recover };
  const garbled = new InstrumentFault('receiver', 'garbled', 'It answered "#@!".', 'Check its cable.');
  const attempt = () => onEach([receiver], () => Promise.reject(garbled));
  await expect(withRetries(attempt, new AbortController().signal, () => {})).rejects.toBe(garbled);
});
