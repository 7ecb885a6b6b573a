import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { type Complex, divide, multiply } from '../../../../shared/math/complex';
import { range } from '../../../../shared/math/range';
import { referencePlan } from '../../../../shared/plan/plan';
import { type ChamberOptions, startChamber } from '../../chamber';
import { wireClient } from '../../testing/wire-client';
import type { NetworkModel } from './families';

const ONE = { re: expect.closeTo(1, 4), im: expect.closeTo(0, 4) };

async function start(networkAnalyzer: NetworkModel, options: Partial<ChamberOptions> = {}) {
  const chamber = await startChamber({
    plan: referencePlan(),
    instruments: 'by-hand',
    models: { networkAnalyzer },
    signalToNoiseDb: 200,
    ...options,
  });
  onTestFinished(chamber.close);
  chamber.connect({ kind: 'element', element: 1 });
  const { resource } = chamber.bench.networkAnalyzer;
  const overTruth = (z: Complex, hz: number): Complex =>
    divide(z, multiply(chamber.truth.s21(hz), chamber.analyzer.tracking(hz)));
  return { chamber, resource, wire: await wireClient(resource), overTruth };
}

test('a LibreVNA answers in brackets with six digits, on separate lines, and to one client', async () => {
  const { resource, wire, overTruth } = await start('librevna');
  await wire.ask('VNA:FREQ:START 2400000123;STOP 2.5e9;:VNA:ACQ:POINTS 2;SINGLE TRUE;*OPC?');
  const [[x, re, im]] = JSON.parse(`[${await wire.ask('VNA:TRAC:DATA? S21')}]`);
  expect([x, overTruth({ re, im }, 2_400_000_123)]).toEqual([2.4e9, ONE]);
  expect([await wire.ask('VNA:ACQ:FIN?;:VNA:TRAC:TYPE? S21'), await wire.line()]).toEqual(['TRUE', 'OVERWRITE']);
  expect(await wire.ask('SYST:ERR?\n*ESR?')).toBe('32');
  expect(await wire.ask('VNA:FREQ:ZERO;:VNA:ACQ:SINGLE TRUE;:VNA:TRAC:DATA? S21')).toMatch(/^\[0\.0/);
  await Promise.all([once(wire.socket, 'close'), wireClient(resource)]);
});

test('a NanoVNA-H scans once and stays paused, with its point count overwritten', async () => {
  const { chamber, wire, overTruth } = await start('nanovna-h');
  const shell = async (line: string): Promise<string[]> => {
    wire.send(`${line}\r`);
    return (await wire.until('ch> ')).split('\r\n').slice(1, -1);
  };
  const found = chamber.analyzer.settings();
  const [hz, re, im] = (await shell('scan 2400M 2500000000 3 5'))[1].split(' ').map(Number);
  expect([hz, overTruth({ re, im }, hz)]).toEqual([2.45e9, ONE]);
  expect(await shell('scan 2400M 2500M 102 5')).toEqual(['sweep points exceeds range 101']);
  expect([await shell('bandwidth'), await shell('*IDN?')]).toEqual([['bandwidth 3 (1000Hz)'], ['*IDN??']]);
  expect(chamber.analyzer.settings().continuous).toBe(false);
  await shell('resume');
  expect(chamber.analyzer.settings()).toEqual({ ...found, points: 3 });
});

test.each([
  ['nanovna-v2', '\x02V\x02\x01', false],
  ['litevna', '\x02V\x02\x02', true],
] as const)("a %s's records start anywhere, and are stale until cleared", async (name, identity, firstPointIsGood) => {
  const { chamber, wire, overTruth } = await start(name);
  const wide = (hz: number): string => Buffer.from(BigUint64Array.of(BigInt(hz)).buffer).toString('latin1');
  const records = async (count: number) => {
    wire.send(`\x18\x30${String.fromCharCode(count)}`);
    const bytes = await wire.bytes(32 * count);
    return range(count).map((i) => {
      const wave = (at: number): Complex => ({
        re: bytes.readInt32LE(32 * i + at),
        im: bytes.readInt32LE(32 * i + at + 4),
      });
      const index = bytes.readUInt16LE(32 * i + 24);
      return { index, ratio: overTruth(divide(wave(16), wave(0)), 2.4e9 + index * 1e6) };
    });
  };
  wire.send(`${'\0'.repeat(8)}\r\x12\xf0\x23\x00${wide(2.4e9)}\x23\x10${wide(1e6)}\x21\x20\x64\x00\x20\x30\x00`);
  expect((await wire.bytes(5)).toString('latin1')).toBe(`2${identity}`);
  const sweep = (await records(102)).slice(2);
  expect(sweep[0].index).not.toBe(2);
  expect(sweep.filter(({ index }) => index > 0).map(({ ratio }) => ratio)).toEqual(Array(99).fill(ONE));
  expect(Math.abs((sweep.find(({ index }) => index === 0)?.ratio.re ?? 0) - 1) < 1e-3).toBe(firstPointIsGood);
  chamber.connect({ kind: 'element', element: 3 });
  expect((await records(10))[9].ratio).not.toEqual(ONE);
  expect(chamber.analyzer.settings().own.usbMode).toBe(true);
  wire.send('\x20\x26\x02\x11\x20');
  expect((await wire.bytes(2)).readUInt16LE()).toBe(name === 'litevna' ? 201 : 100);
  expect(chamber.analyzer.settings().own.usbMode).toBe(false);
});
