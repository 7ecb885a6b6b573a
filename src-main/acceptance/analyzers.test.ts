import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outputsOf, overallRf } from '../../shared/bench/rf';
import { listen, onLines } from '../instruments/testing/loopback';
import { openLab } from '../lab/testing/test-lab';
import { NETWORK_FAMILIES, type NetworkModel } from '../virtual-chamber/devices/network/families';
import { LINK_KINDS } from '../virtual-chamber/links/serve';
import { analyzerChamber, BAND, FREQUENCY_HZ } from './testing/analyzer-bench';

const MODELS = Object.keys(NETWORK_FAMILIES) as NetworkModel[];
const WITH_RF_OFF = ['pna', 'ena', 'znb', 'zva', 'copper-mountain', 'siglent-sna'];
const frontPanel = (resource: string) => async (commands: string) => {
  const socket = connect(Number(resource.split('::')[2]), '127.0.0.1');
  socket.write(`${commands};*OPC?\n`);
  await once(socket, 'data');
  socket.destroy();
};

const timing = { messageMs: 0, settleMs: 0, sweepMs: 10 };

test.each(MODELS)(
  'a %s found averaging and running free gives each element alone, and is left as found',
  async (model) => {
    const { chamber, open, found } = await analyzerChamber({ models: { networkAnalyzer: model }, timing });
    const { bench, start, readingError } = await open({}, -12);
    expect((await start(BAND)).frequenciesHz).toHaveLength(BAND.points);
    for (const element of [1, 3]) expect(await readingError(element)).toBeLessThan(1e-3);
    const hasRfOff = WITH_RF_OFF.includes(model);
    expect([bench.virtual, bench.source.alwaysOn]).toEqual([true, !hasRfOff]);
    expect(await bench.close()).toEqual([{ output: expect.anything(), result: hasRfOff ? 'off' : 'no-rf-off' }]);
    expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: !hasRfOff });
    expect([chamber.analyzer.resets(), chamber.analyzer.refused()]).toEqual([0, []]);
  },
);

test.each(['nanovna-h', 'nanovna-h-old', 'nanovna-v2'] as const)(
  'the profile nanovna finds a %s, and sweeps 451 points in segments',
  async (model) => {
    const { chamber, open, found } = await analyzerChamber({ models: { networkAnalyzer: model }, link: 'serial' });
    const networkAnalyzer = { ...chamber.bench.networkAnalyzer, profile: 'nanovna' };
    const { bench, start, readingError } = await open({ networkAnalyzer });
    await start({ ...BAND, points: 451 });
    expect(await readingError(2)).toBeLessThan(1e-3);
    await bench.close();
    expect(chamber.analyzer.settings()).toEqual(found);
    await expect((await open({ networkAnalyzer, levelLimitDbm: 0 })).start(BAND)).rejects.toThrow(
      /level limit .* cannot be kept/,
    );
  },
);

test.each([
  ['librevna', { sweepType: 'LOG', continuous: false }],
  ['siglent-sna', { dataFormat: 'REAL32', rfOn: false }],
  ['znb', { sweepType: 'SEGM', triggerSource: 'EXT', rfOn: false }],
] as const)('a %s found with %o is read, and left so', async (networkAnalyzer, analyzerSettings) => {
  const { chamber, open, found } = await analyzerChamber({ models: { networkAnalyzer }, analyzerSettings });
  const { bench, start, readingError } = await open();
  await start(BAND);
  expect(await readingError(2)).toBeLessThan(1e-3);
  await bench.close();
  expect(chamber.analyzer.settings()).toEqual(found);
});

/** Queries that no source confirms for the model, and that the driver must do without. */
const UNCONFIRMED = {
  pna: /SWE:TIME\?/,
  ena: /SWE:TIME\?|SERV:CHAN|CORR:STAT\?/,
  znb: /SWE:TIME\?|CORR\?/,
  'copper-mountain': /SWE:TIME\?|SERV:CHAN|CORR:STAT\?/,
  'siglent-sna': /SWE:TIME\?|PAR:COUN\?|FORM:DATA|CORR:STAT\?/,
  shockline: /SWE:TIME\?|PAR:COUN\?|FREQ:DATA\?|CORR:STAT\?/,
  librevna: /ACQ:RUN|SWEEPTYPE/,
};

test.each(Object.keys(UNCONFIRMED) as (keyof typeof UNCONFIRMED)[])(
  'a %s that refuses every unconfirmed query is asked each once, read, and left as found',
  async (model) => {
    const { chamber, open, found } = await analyzerChamber({ models: { networkAnalyzer: model }, timing });
    const refused: string[] = [];
    const { resource } = await listen((driver) => {
      const analyzer = connect({
        port: Number(chamber.bench.networkAnalyzer.resource.split('::')[2]),
        host: '127.0.0.1',
        noDelay: true,
      });
      analyzer.on('error', () => driver.destroy()).pipe(driver);
      driver.on('close', () => analyzer.destroy());
      onLines(driver, (line) => {
        const isUnknown = UNCONFIRMED[model].test(line);
        if (isUnknown) refused.push(line);
        analyzer.write(`${isUnknown ? 'NOT:KNOWN?' : line}\n`);
      });
    });
    const { bench, start, readingError } = await open({ networkAnalyzer: { resource } });
    await start(BAND);
    for (const element of [1, 3]) expect(await readingError(element)).toBeLessThan(1e-3);
    await bench.close();
    expect(refused.length).toBeGreaterThan(0);
    expect(refused).toEqual([...new Set(refused)]);
    expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: !WITH_RF_OFF.includes(model) });
    expect(chamber.analyzer.resets()).toBe(0);
  },
);

test('settings that someone changes between two elements are set again, but a switched correction ends the run', async () => {
  const { chamber, open } = await analyzerChamber();
  const { start, readingError } = await open({}, -12);
  await start(BAND);
  const panel = frontPanel(chamber.bench.networkAnalyzer.resource);
  await panel("SENS1:FREQ:STAR 2.3e9;:SENS1:AVER ON;:SOUR1:POW 0;:SENS1:SWE:MODE CONT;:CALC1:PAR:SEL 'CH1_S11_1'");
  for (const element of [1, 2]) expect(await readingError(element)).toBeLessThan(1e-3);
  expect(chamber.analyzer.settings().levelDbm).toBe(-12);
  await panel('SENS1:CORR OFF');
  await expect(readingError(3)).rejects.toThrow(/its correction was switched during the run/);
});

test('a stop does not wait for the rest of a pocket analyzer’s segments', async () => {
  const { chamber, open, found } = await analyzerChamber({ models: { networkAnalyzer: 'nanovna-h' } });
  const { bench, start } = await open();
  await start({ ...BAND, points: 20_001 });
  const reading = bench.receiver.read().catch(String);
  await bench.makeSafe();
  expect(await reading).toMatch(/interrupted to switch RF off/);
  await bench.close();
  expect(chamber.analyzer.settings()).toEqual(found);
});

test.each(LINK_KINDS)('binary blocks and long lines of text come whole over %s', async (link) => {
  for (const [networkAnalyzer, points] of [
    ['pna', 20_001],
    ['copper-mountain', 3001],
  ] as const) {
    const { open } = await analyzerChamber({ link, models: { networkAnalyzer }, timeoutMs: 20_000 });
    const { start, readingError } = await open();
    await start({ ...BAND, points });
    expect(await readingError(2)).toBeLessThan(1e-3);
  }
});

test('its own sweep is kept if it covers the frequency, and otherwise that frequency is read alone', async () => {
  const { chamber, open, found } = await analyzerChamber({ analyzerSettings: { sweepType: 'LOG' } });
  const { bench, start, readingError } = await open();
  const own = await start();
  expect([own.frequenciesHz.length, own.frequenciesHz[100], own.warnings]).toEqual([
    201,
    Math.round(FREQUENCY_HZ * Math.sqrt(0.96)),
    [],
  ]);
  expect(await readingError(1)).toBeLessThan(1e-3);
  expect(await start(undefined, 5e9)).toMatchObject({
    frequenciesHz: [5e9],
    warnings: expect.arrayContaining([expect.stringMatching(/does not cover 5 GHz/)]),
  });
  expect(await readingError(2)).toBeLessThan(1e-3);
  await bench.close();
  expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: false });
});

test.each(['timeout', 'late-reply', 'drop', 'garble', 'not-a-number'] as const)(
  'a %s costs no reading and no setting',
  async (kind) => {
    const { chamber, open, found } = await analyzerChamber({ timeoutMs: 300 });
    const { bench, start, readingError } = await open({}, -12);
    await start(BAND);
    chamber.inject({ kind, on: 'receiver', afterReadings: 1 });
    for (const element of [1, 2]) expect(await readingError(element)).toBeLessThan(1e-3);
    expect(chamber.truth.faults()).toEqual([kind]);
    if (kind === 'drop') chamber.inject({ kind, on: 'receiver' });
    await bench.close();
    expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: false });
  },
);

test('an analyzer that is gone is not called off, and the next run puts back what it was left with', async () => {
  const { chamber, open, found } = await analyzerChamber({ timeoutMs: 150 });
  const first = await open({}, -12);
  await first.start(BAND);
  chamber.inject({ kind: 'drop', on: 'receiver', persistent: true });
  expect(await first.bench.close()).toMatchObject([
    { result: 'unreached', notRestored: expect.arrayContaining(['the level']) },
  ]);
  chamber.inject({ kind: 'none' });
  const second = await open({}, -12);
  await second.start({ ...BAND, points: 21 });
  await second.bench.close();
  expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: false });
});

test('a sweep longer than the timeout is waited for, and a stop cuts it short', async () => {
  const { chamber, open, found } = await analyzerChamber({ timeoutMs: 400, timing: { ...timing, sweepMs: 700 } });
  const { bench, start, readingError } = await open();
  await start(BAND);
  expect(await readingError(1)).toBeLessThan(1e-3);
  expect(chamber.truth.readings()).toBe(1);
  const reading = readingError(2).catch(String);
  expect(await bench.makeSafe()).toMatchObject([{ result: 'off' }]);
  await reading;
  await bench.close();
  expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: false });
});

test('the level limit holds for the bench’s level, for the analyzer’s own, and for putting that back', async () => {
  const { chamber, open } = await analyzerChamber({ analyzerSettings: { levelDbm: 3, rfOn: false } });
  const limited = { levelLimitDbm: -10 };
  await expect((await open(limited, -9)).start(BAND)).rejects.toThrow(/9.* dBm is above the level limit/);
  await expect((await open(limited)).start(BAND)).rejects.toThrow(/its own level of 3.* dBm is above the level limit/);
  expect(chamber.analyzer.settings()).toMatchObject({ levelDbm: 3, rfOn: false });
  const { bench, start } = await open(limited, -15);
  expect((await start(BAND)).warnings).toEqual([expect.stringMatching(/will not be put back/)]);
  await bench.close();
  expect(chamber.analyzer.settings()).toMatchObject({ levelDbm: -15, rfOn: false });
});

test('a band that the model cannot sweep is refused, and a correction that it costs is reported and put back', async () => {
  const { chamber, open, found } = await analyzerChamber({ analyzerSettings: { own: { interpolation: false } } });
  const { bench, start } = await open();
  expect((await start({ ...BAND, toHz: 4e9 })).warnings).toEqual([expect.stringMatching(/correction from on to off/)]);
  await expect(start({ ...BAND, toHz: 2e12 })).rejects.toThrow(/2.*Hz is outside its range/);
  await bench.close();
  expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: false });
});

test('a switch connects one element at a time', async () => {
  const { chamber, open } = await analyzerChamber({ instruments: 'switch' });
  const { bench, start, readingError } = await open();
  await start(BAND);
  const only = (n: number) =>
    bench.array.nearest([0, 1, 2, 3].map((each) => (each === n ? { gainDb: -3, phaseDeg: 40 } : null)));
  expect(await bench.array.apply(only(2))).toEqual([null, null, { gainDb: 0, phaseDeg: 0 }, null]);
  expect([bench.array.selectedBy, 'closedOutput' in chamber.truth && chamber.truth.closedOutput()]).toEqual([
    'switch',
    3,
  ]);
  expect(await readingError()).toBeLessThan(1e-3);
  const [channel] = chamber.bench.channels;
  if (typeof channel === 'string') throw new Error('The bench has no switch.');
  await expect(open({ channels: [channel, channel] })).rejects.toThrow(/elements 1 and 2 are given the same output/);
});

test('the lab identifies and tests an analyzer, and says off only of one that has an RF off', async () => {
  const { call, seen, dataFolder } = openLab();
  for (const [networkAnalyzer, before, after] of [
    ['pna', 'on', 'off'],
    ['nanovna-h', 'no-rf-off', 'no-rf-off'],
  ] as const) {
    const { chamber, found, plan } = await analyzerChamber({ models: { networkAnalyzer } });
    const { bench } = chamber;
    expect((await call('bench:identify', { plan, bench })).instruments).toMatchObject([{ ok: true, id: 'analyzer' }]);
    const steps = await call('bench:test', { plan, bench, id: 'analyzer' });
    expect([steps.filter(({ passed }) => !passed), chamber.analyzer.settings()]).toEqual([[], found]);
    expect(overallRf(seen.state.rf, bench)).toBe(before);
    expect(await call('bench:rf-off', { outputs: outputsOf(bench), recorded: true })).toMatchObject([
      { result: after },
    ]);
    expect([overallRf(seen.state.rf, bench), chamber.analyzer.settings().rfOn]).toEqual([after, after !== 'off']);
    expect(readdirSync(join(dataFolder, 'rf'))).toEqual([]);
  }
});
