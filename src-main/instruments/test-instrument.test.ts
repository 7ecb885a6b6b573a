import { expect, test } from 'vitest';
import type { InstrumentId } from '../../shared/bench/status';
import { generatorBenchSchema } from '../../shared/plan/bench-schema';
import { testInstrument } from './test-instrument';
import { type BenchInput, FREQUENCY_HZ, socketPair } from './testing/stand-in';

const run = (config: BenchInput, id: InstrumentId) =>
  testInstrument(generatorBenchSchema.parse(config), id, FREQUENCY_HZ);
const failures = async (config: BenchInput, id: InstrumentId) =>
  (await run(config, id)).filter(({ passed }) => !passed);

test('a generator is set, read back and left as found, with RF off throughout', async () => {
  const { generator, config } = await socketPair();
  const before = { ...generator.values };
  generator.errors.push('-410,"Query INTERRUPTED"');
  const steps = await run(config, 1);
  expect(
    steps
      .filter(({ passed }) => passed)
      .map(({ name }) => name)
      .join(),
  ).toBe('Identity,Earlier errors,Range,Frequency,Level,Phase,Reference,Error queue');
  expect(steps[1].detail).toContain('Query INTERRUPTED');
  expect(generator.messages).toEqual(expect.arrayContaining([':FREQ 2450000000', ':POW -10']));
  expect(generator.messages.join()).not.toContain(':OUTP 1');
  expect(generator.values).toEqual(before);
});

test.each([{ ':FREQ': '2450000000' }, { ':OUTP': '1' }])('the carrier is left alone with %j', async (state) => {
  const { generator, config } = await socketPair();
  Object.assign(generator.values, state);
  expect(await failures(config, 1)).toEqual([]);
  expect(generator.messages.join()).not.toMatch(/:FREQ |:POW /);
});

test('each thing that is wrong fails its own step', async () => {
  const { generator, generatorServer, config } = await socketPair();
  generator.stuck.add(':PHAS');
  generator.values[':STAT:QUES:FREQ:COND'] = '2';
  expect(await failures(config, 1)).toMatchObject([{ name: 'Phase' }, { name: 'Reference' }]);
  generatorServer.stop();
  expect(await run(config, 1)).toMatchObject([{ name: 'Identity', passed: false }]);
});

test('a receiver takes a reading and gets its settings back', async () => {
  const { analyzer, config } = await socketPair();
  const before = { ...analyzer.values };
  const steps = await run(config, 'receiver');
  expect(steps.every(({ passed }) => passed)).toBe(true);
  expect(steps).toContainEqual({ name: 'Reading', passed: true, detail: '−20.10 dBm.' });
  expect(analyzer.values).toMatchObject(before);
});
