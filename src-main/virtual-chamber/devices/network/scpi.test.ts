import { describe, expect, test } from 'vitest';
import { type Complex, divide, magnitude } from '../../../../shared/math/complex';
import { referencePlan } from '../../../../shared/plan/plan';
import { oneLongFeed } from '../../band/elements';
import { BandModel } from '../../band/model';
import { NETWORK_FAMILIES, type NetworkModel } from './families';
import type { AnalyzerSettings } from './settings';

const CENTRE_HZ = 2.45e9;
const BUS = 'CALC1:PAR1:DEF S21;:TRIG:SOUR BUS';
const ROHDE = [
  "CALC1:PAR:SDEF 'A','S21';:INIT1:CONT OFF;:SENS1:SWE:COUN 1",
  'INIT1:IMM;*OPC?',
  'CALC1:DATA? SDAT',
  'CALC1:DATA:STIM?',
];

/** Set-up, one sweep, the data and the axis, in each maker's words. */
const RECIPES = {
  pna: [
    "CALC1:PAR:EXT 'A',S21;SEL 'A';:SENS1:SWE:MODE HOLD",
    'SENS1:SWE:MODE SING;*OPC?',
    'CALC1:DATA? SDATA',
    'CALC1:X?',
  ],
  ena: [BUS, 'TRIG:SING;*OPC?', 'CALC1:DATA:SDAT?', 'SENS1:FREQ:DATA?'],
  fieldfox: ['CALC:PAR1:DEF S21;:INIT:CONT 0', 'INIT;*OPC?', 'CALC:DATA:SDATA?', 'FREQ:DATA?'],
  znb: ROHDE,
  zva: ROHDE,
  'copper-mountain': [
    `${BUS};:INIT:CONT 0;:CALC:FORM POL`,
    'INIT;:TRIG:SING;*OPC?',
    'CALC1:TRAC1:DATA:FDAT?',
    'SENS1:FREQ:DATA?',
  ],
  'siglent-sna': ['CALC:PAR1:DEF S11;:TRIG:SOUR MAN', 'TRIG:SING;*OPC?', 'SENS:DATA:CORR? S21', 'CALC:DATA:XAXIS?'],
  shockline: [
    'CALC1:PAR1:DEF S21;:SENS1:HOLD:FUNC HOLD',
    'TRIG:SING;*OPC?',
    'CALC1:PAR1:DATA:SDAT?',
    'SENS1:FREQ:DATA?',
  ],
} satisfies Partial<Record<NetworkModel, string[]>>;

const numbers = (reply = ''): number[] =>
  reply
    .replace(/^#9\d{9}/, '')
    .split(/[,\n]/)
    .map(Number);

function bench(name: keyof typeof RECIPES, found?: Partial<AnalyzerSettings>, sweepMs = 0, nowMs?: () => number) {
  const timing = { messageMs: 0, settleMs: 0, sweepMs };
  const model = new BandModel({ plan: referencePlan(), signalToNoiseDb: 200, timing }, oneLongFeed, nowMs);
  const { device, analyzer, refused = [] } = NETWORK_FAMILIES[name].create('VIRTUAL000', model, found);
  const ask = async (message: string) => (await device.execute(message))?.slice(0, -1);
  const [setUp, sweep, data, axis] = RECIPES[name];
  /** The reading at a point of the user's 201, over the truth at this moment. */
  const ratio = async (i = 100): Promise<Complex> => {
    const [re, im] = numbers(await ask(data)).slice(2 * i);
    return divide({ re, im }, model.s21(CENTRE_HZ * (0.8 + 0.002 * i)));
  };
  model.connect({ kind: 'element', element: 1 });
  return { model, analyzer, refused, ask, ratio, setUp, sweep, data, axis };
}

const ONE = { re: expect.closeTo(1, 6), im: expect.closeTo(0, 6) };

describe.each(Object.keys(RECIPES) as (keyof typeof RECIPES)[])('%s', (name) => {
  test('gives S21 and its axis, and averaging mixes in the element before', async () => {
    const { model, refused, ask, ratio, setUp, sweep, axis } = bench(name);
    expect(await ask('*IDN?')).toContain('VIRTUAL');
    await ask(`${setUp};:AVER:CLE;:${sweep}`);
    expect(await ratio()).toEqual(ONE);
    expect(numbers(await ask(axis))[100]).toBe(CENTRE_HZ);
    model.connect({ kind: 'element', element: 3 });
    await ask(sweep);
    expect(await ratio()).not.toEqual(ONE);
    await ask(`AVER:CLE;:${sweep}`);
    expect(await ratio()).toEqual(ONE);
    expect([...refused]).toEqual([]);
  });
});

test('a binary block holds 20,001 points, big-endian until swapped', async () => {
  const { ask, setUp, axis } = bench('pna');
  await ask(`${setUp};:SENS:SWE:POIN 20001;:FORM REAL,64`);
  const bytes = async () => Buffer.from((await ask(axis)) ?? '', 'latin1');
  const big = await bytes();
  expect([big.toString('latin1', 0, 8), big.length, big.readDoubleBE(8)]).toEqual(['#6160008', 160_016, 1.96e9]);
  expect(await ask('FORM:BORD SWAP;:FORM?')).toBe('REAL,+64');
  expect((await bytes()).readDoubleLE(160_008)).toBe(2.94e9);
});

test('a free-running sweep straddles a change', async () => {
  let nowMs = 0;
  const { model, ask, ratio } = bench('ena', { averaging: false }, 100, () => nowMs);
  await ask('CALC:PAR1:DEF S21');
  nowMs = 1000;
  model.connect({ kind: 'element', element: 3 });
  nowMs = 1050;
  expect(await ratio(20)).toEqual(ONE);
  expect(await ratio(180)).not.toEqual(ONE);
});

test("the ENA's *OPC? covers the sweep after TRIG:SING, but not after *TRG", async () => {
  const { model, ask, ratio, setUp, sweep } = bench('ena', { averaging: false }, 30);
  await ask(`${setUp};:${sweep}`);
  expect(await ratio()).toEqual(ONE);
  model.connect({ kind: 'element', element: 3 });
  await ask('*TRG;*OPC?');
  expect(await ratio()).not.toEqual(ONE);
});

test('a PNA has no data with no trace selected, and does not sweep on an external trigger source', async () => {
  const { ask, ratio, setUp, sweep, data } = bench('pna', { triggerSource: 'EXT' });
  expect(await ask(data)).toBeUndefined();
  await ask(`${setUp};:${sweep}`);
  expect(magnitude(await ratio())).toBe(0);
});

test("a PNA's correction goes off beyond its calibration, and a preset loses it for good", async () => {
  const { ask, analyzer } = bench('pna');
  expect(await ask('SENS:FREQ:STAR 2 GHz;:SENS:CORR?')).toBe('1');
  expect(await ask('SENS:FREQ:STAR 1 GHz;STAR 1.96 GHz;:SENS:CORR?')).toBe('0');
  expect(await ask('SENS:CORR ON;CORR?;CORR:INT OFF;:SENS:SWE:POIN 11;:SENS:CORR?')).toBe('1;0');
  expect(await ask('*RST;:SENS:CORR ON;:SYST:ERR?')).toMatch(/^-221/);
  expect(analyzer.resets).toBe(1);
});

test.each([
  ['pna', 'SENS1:SEGM:LIST SSTOP,2,1,1,2e9,2e9,1,1,2.5e9,2.5e9'],
  ['ena', 'SENS1:SEGM:DATA 5,0,0,0,0,0,2,2e9,2e9,1,2.5e9,2.5e9,1'],
  ['znb', 'SENS1:SEGM1:ADD;FREQ:STAR 2e9;STOP 2e9;:SEGM1:SWE:POIN 1;:SEGM2:ADD;FREQ:STAR 2.5e9;:SEGM2:SWE:POIN 1'],
] as const)('%s sweeps a list', async (name, list) => {
  const { ask, setUp, axis } = bench(name);
  expect(numbers(await ask(`${setUp};:${list};:SENS1:SWE:TYPE SEGM;:${axis}`))).toEqual([2e9, 2.5e9]);
});

test('a Siglent has S21 only while a trace drives port 1', async () => {
  const { ask, ratio, sweep } = bench('siglent-sna');
  await ask(`TRIG:SOUR MAN;:${sweep}`);
  expect(magnitude(await ratio())).toBe(0);
});

test('a ShockLine puts ASCII in a block, and neither it nor a FieldFox has an RF off', async () => {
  const shockline = bench('shockline', { points: 2 });
  expect(await shockline.ask(shockline.data)).toMatch(/^#9000000075\S+,\S+\n\S+,\S+$/);
  for (const { ask, refused } of [shockline, bench('fieldfox')]) {
    await ask('OUTP 0');
    expect([...refused]).toEqual(['Undefined header: OUTP 0']);
  }
});

test('a FieldFox has no network commands in another mode', async () => {
  const { ask } = bench('fieldfox', { own: { mode: 'SA' } });
  expect(await ask('INST?;:CALC:PAR:COUN?')).toBe('"SA"');
  expect(await ask('INST:SEL "NA";:CALC:PAR:COUN?')).toBe('+1');
});
