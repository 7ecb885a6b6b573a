import { expect, test } from 'vitest';
import { outputsOf } from '../../shared/bench/rf';
import { generatorBenchSchema } from '../../shared/plan/bench-schema';
import { eventually } from '../testing/machine';
import { identifyBench, openBench, switchOffOutputs } from './open-bench';
import { HANG_UP, notOff, openForTest, rohdeGenerator, runningBench, socketPair } from './testing/stand-in';
import { TrafficLog } from './traffic-log';

/** Generator 1 is dead; generator 2 is an R&S. */
async function halfDeadBench() {
  const { generatorServer, analyzerServer, config } = await socketPair();
  const survivor = rohdeGenerator();
  const server = await survivor.serve();
  const both = generatorBenchSchema.parse({
    ...config,
    generators: [...config.generators, { resource: server.resource }],
  });
  return { survivor, server, analyzerServer, config: both, kill: generatorServer.stop };
}

test('opening only asks who is there, and the traffic is logged', async () => {
  const { generator, analyzer, config } = await socketPair();
  const traffic = new TrafficLog();
  await openForTest(config, { traffic });
  expect(new Set([...generator.messages, ...analyzer.messages])).toEqual(new Set(['*IDN?']));
  expect(traffic.text()).toContain(`${config.receiver.resource} < Keysight Technologies,N9020B`);
});

test('a dead instrument is named with its resource, and the others are released', async () => {
  const { server, analyzerServer, config, kill } = await halfDeadBench();
  kill();
  await expect(openBench(config)).rejects.toThrow(
    `generator 1 (${config.generators[0].resource}): the connection was refused`,
  );
  await eventually(() => expect(server.sockets.size + analyzerServer.sockets.size).toBe(0));
});

test('an unknown or silent instrument points to "profile", which then drives it', async () => {
  const { generator, config } = await socketPair();
  const remedy = expect.stringContaining('"profile"');
  generator.values['*IDN'] = 'Acme,Tone 9,1,1';
  await expect(openForTest(config)).rejects.toMatchObject({ message: expect.stringContaining('Acme,Tone 9'), remedy });
  await runningBench({ ...config, generators: [{ ...config.generators[0], profile: 'keysight-generator' }] });
  expect(generator.values[':OUTP']).toBe('1');
  generator.mute = true;
  const impatient = { ...config, generators: [{ ...config.generators[0], timeoutMs: 100 }] };
  await expect(openForTest(impatient)).rejects.toMatchObject({ label: 'generator 1', remedy });
});

test.each([['Agilent Tec#nologies, N5183A'], [undefined]])('a first answer of %s is got over', async (reply) => {
  const { generator, config } = await socketPair(undefined, undefined, 1000);
  generator.failOnce('*IDN?', () => reply);
  expect((await (await openForTest(config)).snapshot())[0].identity).toBe(generator.values['*IDN']);
});

test.each([HANG_UP, '#@!'])('two first answers of %s are got over', async (reply) => {
  const { generator, config } = await socketPair(undefined, undefined, 1000);
  for (const _ of [1, 2]) generator.failOnce('*IDN?', () => reply);
  expect((await (await openForTest(config)).snapshot())[0].identity).toBe(generator.values['*IDN']);
});

test('an error in answer to a setting names the setting and its value', async () => {
  const { generator, config } = await socketPair();
  const bench = await runningBench(config);
  generator.failOnce(':POW -25', () => void generator.errors.push('-222,"Data out of range"'));
  await expect(bench.generators[0].setLevel(-25)).rejects.toThrow(/with level set to −25.00 dBm, .*out of range/);
});

test('a miswired bench is refused', async () => {
  const { config } = await socketPair();
  const [generator] = config.generators;
  const again = { resource: generator.resource.replace('TCPIP', 'tcpip0'), channel: 1 };
  await expect(openForTest({ ...config, generators: [generator, again] })).rejects.toThrow(
    /generator 2.*same output as generator 1/,
  );
  await expect(openForTest({ generators: [config.receiver], receiver: generator })).rejects.toThrow(
    /generator 1.*is a receiver/,
  );
  await expect(openForTest({ ...config, receiver: { resource: 'COM3' } })).rejects.toThrow(
    /receiver \(COM3\).*not a VISA/,
  );
  await expect(openForTest({ ...config, generators: [{ ...generator, profile: 'acme' }] })).rejects.toThrow(
    /no profile "acme"/,
  );
});

test('one dead instrument hides no other, and nothing is changed', async () => {
  const { survivor, config, kill } = await halfDeadBench();
  kill();
  expect((await identifyBench(config)).instruments).toMatchObject([
    { ok: false, id: 1, problem: expect.stringContaining('refused') },
    { ok: true, snapshot: { label: 'generator 2', profile: 'rs-generator', lock: 'internal' } },
    { ok: true, snapshot: { label: 'receiver', profile: 'keysight-x-series' } },
  ]);
  expect(survivor.messages.filter((message) => !message.endsWith('?'))).toEqual([]);
});

test('RF goes off on the living, whether or not the bench is open', async () => {
  const { survivor, analyzerServer, config, kill } = await halfDeadBench();
  const bench = await runningBench(config);
  kill();
  analyzerServer.stop();
  for (const switchOff of [() => bench.rfOff(), () => switchOffOutputs(outputsOf(config)).then(notOff)]) {
    survivor.values[':OUTP:STAT'] = '1';
    expect(await switchOff()).toEqual(['generator 1']);
    expect(survivor.values[':OUTP:STAT']).toBe('0');
  }
});
