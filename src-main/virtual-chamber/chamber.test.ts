import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { generatorBenchSchema } from '../../shared/plan/bench-schema';
import { referencePlan } from '../../shared/plan/plan';
import { type ChamberOptions, startChamber } from './chamber';
import { obeyLine } from './console';
import { IDEAL_CHAMBER } from './testing/conversation';

async function start(options: Partial<ChamberOptions> = {}) {
  const chamber = await startChamber({ ...IDEAL_CHAMBER, ...options });
  onTestFinished(() => chamber.close());
  return chamber;
}

/** A bare line-by-line client. */
async function dial(resource = '') {
  const [, host, port] = resource.split('::');
  const socket = connect(Number(port), host).setEncoding('latin1');
  await once(socket, 'connect');
  const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  const send = (text: string) => socket.write(`${text}\n`);
  const ask = async (text: string): Promise<string | undefined> => {
    send(text);
    return (await lines.next()).value;
  };
  return { socket, send, ask };
}

test('the default bench is valid, of mixed makes, on frequency, off and plainly virtual', async () => {
  const { bench } = await start();
  expect(generatorBenchSchema.parse(bench)).toEqual(bench);
  const [first, second] = await Promise.all(bench.generators.map(({ resource }) => dial(resource)));
  expect(await first.ask('*IDN?')).toMatch(/^Agilent.*VIRTUAL/);
  expect(await second.ask('*IDN?;FREQ?;OUTP?')).toMatch(/^Rohde.*VIRTUAL.*;2450000000;0$/);
});

test('*OPC? waits for settling and for the sweep', async () => {
  const { bench } = await start({ timing: { messageMs: 1, settleMs: 30, sweepMs: 30 } });
  const [generator, analyzer] = [await dial(bench.generators[0].resource), await dial(bench.receiver.resource)];
  await generator.ask('OUTP ON;*OPC?');
  await analyzer.ask('INIT:CONT 0;:INIT;*OPC?');
  expect(Number(await analyzer.ask('CALC:MARK:MAX;Y?'))).toBeCloseTo(-50, 3);
});

test('a bench of 64 generators serves every one', async () => {
  const plan = referencePlan({ array: { kind: 'grid', columns: 8, rows: 8, spacingWavelengths: 0.5 } });
  const { bench } = await start({ plan, elementErrors: Array(64).fill({ gainDb: 0, phaseDeg: 0 }) });
  await Promise.all(bench.generators.map(async ({ resource }) => (await dial(resource)).ask('OUTP ON;*OPC?')));
  const { ask } = await dial(bench.receiver.resource);
  expect(Number(await ask('CALC:MARK:MAX;Y?'))).toBeCloseTo(-50 + 20 * Math.log10(64), 3);
});

test('a GPIB bus too small for the bench is refused', async () => {
  const plan = referencePlan({ array: { kind: 'linear', count: 30, spacingWavelengths: 0.5 } });
  await expect(startChamber({ plan, link: 'gateway' })).rejects.toThrow('has 31 instruments');
});

describe('faults', () => {
  async function faulty(line: string) {
    const chamber = await start();
    obeyLine(chamber, line);
    return { chamber, ...(await dial(chamber.bench.generators[1].resource)) };
  }

  test('a timeout loses the reply, though the message was obeyed', async () => {
    const { send, ask } = await faulty('fault timeout 2');
    send('PHAS 12;*IDN?');
    expect(await ask('PHAS?')).toBe('12');
  });

  test('a late reply answers the next question', async () => {
    const { send, ask } = await faulty('fault late-reply 2');
    send('FREQ?');
    expect(await ask('POW?')).toBe('2450000000');
  });

  test('a garbled value is no number, but begins like one', async () => {
    const { ask } = await faulty('fault garble 2');
    expect([await ask('POW?'), await ask('POW?')]).toEqual(['-1¿%', '-10']);
  });

  test('an instrument that drops for good obeys nothing until it is mended', async () => {
    const { chamber, ask } = await faulty('fault drop 2 persistent');
    expect(await ask('OUTP ON;*OPC?')).toBeUndefined();
    obeyLine(chamber, 'mend');
    expect(await (await dial(chamber.bench.generators[1].resource)).ask('OUTP?')).toBe('0');
  });

  test('a fault can wait for a reading', async () => {
    const chamber = await start();
    chamber.inject({ kind: 'not-a-number', on: 'receiver', afterReadings: 1 });
    const { ask } = await dial(chamber.bench.receiver.resource);
    const isNumber = async () => Number(await ask('CALC:MARK:MAX;Y?')) < 0;
    expect([await isNumber(), await isNumber(), await isNumber()]).toEqual([true, false, true]);
  });

  test.each([
    ['fault overload 1', 'no way to report'],
    ['fault timeout 9', 'no generator 9'],
    ['fault timeout source', 'no source'],
    ['fault fire 1', 'not a command'],
    ['combiner 1', 'not a command'],
    ['array 0', 'no cable 0'],
  ])('%j is refused', async (line, problem) => {
    await expect(faulty(line)).rejects.toThrow(problem);
  });
});

test('the Prologix adapter addresses, unescapes, and reads only when told', async () => {
  const { bench } = await start({ link: 'prologix-ethernet' });
  const { send, ask } = await dial(bench.gpibAdapter);
  expect(await ask('++ver')).toContain('Prologix GPIB-ETHERNET');
  expect(await ask('++read_tmo_ms 5000')).toBe('Unrecognized command');
  send('++auto 0\n++read_tmo_ms 3000\n++addr 2\nFREQ 1.5E\x1b+9;FREQ?');
  expect(await ask('++addr')).toBe('2');
  expect(await ask('++read eoi')).toBe('1500000000');
  expect(await ask('++addr 4\nFREQ?\n++read eoi')).toBe('2450000000');
});
