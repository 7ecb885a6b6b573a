import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  argumentRad,
  type Complex,
  complexSum,
  divide,
  fromPolar,
  magnitude,
  multiply,
} from '../../../../shared/math/complex';
import { range } from '../../../../shared/math/range';
import { radToDeg, wrap180 } from '../../../../shared/math/units';
import { referencePlan } from '../../../../shared/plan/plan';
import { havePeer } from '../../../testing/machine';
import { type ChamberOptions, startChamber } from '../../chamber';
import { wireClient } from '../../testing/wire-client';

const SOURCE_HZ = 10.525e9;
const plan = referencePlan({ frequencyHz: SOURCE_HZ, array: { kind: 'linear', count: 8, spacingM: 0.014 } });
const CHIPS = ['adar1000_0', 'adar1000_1'];
const CHIP_SET_UP = [
  'beam_mem_enable 0',
  'bias_mem_enable 0',
  'rx_en 1',
  'bias_current_rx 22',
  'bias_current_rx_lna 8',
];

async function start(options: Partial<ChamberOptions> = {}) {
  const chamber = await startChamber({ plan, instruments: 'phaser', ...options });
  onTestFinished(chamber.close);
  return chamber;
}

async function iiodClient(uri: string) {
  const wire = await wireClient(uri);
  return {
    ...wire,
    async write(target: string, value: string | number): Promise<number> {
      wire.send(`WRITE ${target} ${String(value).length + 1}\r\n${value}\0`);
      return Number(await wire.line());
    },
    read: async (target: string) =>
      Number(await wire.ask(`READ ${target}`)) < 0 ? undefined : (await wire.line()).replace('\0', ''),
  };
}

/** Set up to receive elements 1 and 6 alone, with the oscillator 1 MHz short. */
async function receiving(options: Partial<ChamberOptions> = {}) {
  const chamber = await start({ stateErrorDeg: 0, stateErrorDb: 0, phaser: { sourceOffsetHz: 0 }, ...options });
  const [pi, sdr] = await Promise.all([chamber.bench.phaser.uri, chamber.bench.phaser.sdrUri].map(iiodClient));
  for (const chip of CHIPS) {
    for (const [name, value] of CHIP_SET_UP.map((each) => each.split(' '))) await pi.write(`${chip} ${name}`, value);
    await pi.write(`${chip} DEBUG direct_reg_access`, '0x2e 0x07');
  }
  for (const channel of ['adar1000_1 INPUT voltage2', 'adar1000_0 INPUT voltage3']) {
    for (const [name, value] of Object.entries({ powerdown: 0, attenuation: 1, hardwaregain: 127 }))
      await pi.write(`${channel} ${name}`, value);
  }
  for (const chip of CHIPS) await pi.write(`${chip} rx_load_spi`, 1);
  await pi.write('one-bit-adc-dac OUTPUT voltage6 raw', 1);
  await pi.write('adf4159 OUTPUT altvoltage0 frequency', (SOURCE_HZ + 2.2e9 - 1e6) / 4);
  await sdr.write('ad9361-phy OUTPUT altvoltage0 frequency', 2.2e9);
  await sdr.write('ad9361-phy INPUT voltage0 sampling_frequency', 32e6);
  for (const n of [0, 1]) {
    await sdr.write(`ad9361-phy INPUT voltage${n} gain_control_mode`, 'manual');
    await sdr.write(`ad9361-phy INPUT voltage${n} hardwaregain`, 0);
  }
  /** Each receiver's tone at an offset. */
  const tones = async (offsetHz = -1e6): Promise<Complex[]> => {
    expect([await sdr.ask('READBUF cf-ad9361-lpc 2048'), await sdr.line()]).toEqual(['2048', '0000000f']);
    const bytes = await sdr.bytes(2048);
    const sample = (i: number, n: number): Complex => ({
      re: bytes.readInt16LE(8 * i + 4 * n),
      im: bytes.readInt16LE(8 * i + 4 * n + 2),
    });
    return [0, 1].map((n) =>
      complexSum(
        range(256).map((i) => multiply(sample(i, n), fromPolar(1 / 256, (-2 * Math.PI * offsetHz * i) / 32e6))),
      ),
    );
  };
  const differenceDeg = async (): Promise<number> => {
    const [first, second] = await tones();
    return radToDeg(argumentRad(divide(first, second)));
  };
  const open = async (buffers?: number): Promise<void> => {
    if (buffers) await sdr.ask(`SET cf-ad9361-lpc BUFFERS_COUNT ${buffers}`);
    expect(await sdr.ask('OPEN cf-ad9361-lpc 256 0000000f')).toBe('0');
  };
  return { chamber, pi, sdr, open, tones, differenceDeg };
}

const expectAngle = (foundDeg: number, expectedDeg: number): void =>
  expect(Math.abs(wrap180(foundDeg - expectedDeg))).toBeLessThan(1);

test("its channels are as far out as a real one's", async () => {
  const responses = (await start()).truth.responsesAt();
  const ends = (values: number[]) =>
    [Math.min(...values), Math.max(...values)].map((value) => Number(value.toFixed(6)));
  expect(ends(responses.map(magnitude))).toEqual([0.6, 1]);
  expect(ends(responses.map((z) => radToDeg(argumentRad(z))))).toEqual([-115, 53]);
});

test('spectrum and phase are inverted, and a buffer has no absolute phase', async () => {
  const { chamber, open, tones, differenceDeg } = await receiving();
  await open();
  const [once, again, image] = [await tones(), await tones(), await tones(1e6)];
  expect(magnitude(once[0])).toBeGreaterThan(20 * magnitude(image[0]));
  expect(Math.abs(argumentRad(divide(once[0], again[0])))).toBeGreaterThan(0.1);
  expectAngle(await differenceDeg(), -chamber.truth.errorsAt()[5].phaseDeg);
  expect(chamber.truth.buffers()).toBe(4);
});

test.each([
  [undefined, 4],
  [1, 1],
])('a phase waits for the latch, and with BUFFERS_COUNT %s for %d stale buffers', async (count, stale) => {
  const { pi, open, differenceDeg } = await receiving();
  await open(count);
  const beforeDeg = await differenceDeg();
  await pi.write('adar1000_0 INPUT voltage3 phase', 90);
  await pi.write('adar1000_0 tx_load_spi', 1);
  for (const _ of range(stale + 1)) expectAngle(await differenceDeg(), beforeDeg);
  await pi.write('adar1000_0 rx_load_spi', 1);
  for (const _ of range(stale)) expectAngle(await differenceDeg(), beforeDeg);
  expectAngle(await differenceDeg(), beforeDeg - 90);
});

test("the kernel's driver mishandles some phases, and the beam in memory overrides them all", async () => {
  const { chamber, pi } = await receiving();
  const channel = 'adar1000_1 INPUT voltage2 phase';
  const applied = async (phaseDeg: number) => {
    await pi.write(channel, phaseDeg);
    await pi.write('adar1000_1 rx_load_spi', 1);
    return [chamber.truth.codes()[0].phase, Number(await pi.read(channel))];
  };
  expect([await applied(-16.875), await applied(359)]).toEqual([
    [345.9375, 345.9375],
    [357.1875, 0],
  ]);
  await pi.write('adar1000_1 beam_mem_enable', 1);
  expect(await applied(45)).toEqual([0, 45]);
});

test('it answers as iiod 0.24 does, and notes each write of a bias or a reset', async () => {
  const { chamber, pi, sdr } = await receiving();
  const refusals = [
    'READ adar1000_0 rx_load_spi',
    'READ nope phase',
    'READ adf4159 INPUT altvoltage0 frequency',
    'READ adar1000_0 nope',
    'BINARY',
  ];
  pi.send(refusals.map((line) => `${line}\r\n`).join(''));
  expect(await pi.until('-22\n')).toBe('-13\n-19\n-6\n-2\n-22\n');
  expect([await sdr.ask('READBUF cf-ad9361-lpc 16'), await sdr.ask('OPEN cf-ad9361-lpc 2 f')]).toEqual(['-9', '-22']);
  await sdr.ask('OPEN cf-ad9361-lpc 2 0000000f');
  sdr.send('READBUF cf-ad9361-lpc 32\r\nVERSION\r\n');
  expect(await sdr.until('0.24  \n')).toMatch(/^16\n0000000f\n.{16}16\n.{16}0\.24\.v0\.24 {2}\n$/s);
  expect(chamber.truth.hazards()).toEqual([]);
  await pi.write('adar1000_0 OUTPUT voltage1 pa_bias_on', 40);
  await pi.write('adar1000_1 reset', 1);
  expect(chamber.truth.hazards()).toEqual(['adar1000_0 pa_bias_on 40', 'adar1000_1 reset 1']);
});

test('a plan that is not a Phaser is refused', async () => {
  await expect(start({ plan: referencePlan() })).rejects.toThrow('but the plan has 4 at 2.45 GHz');
});

describe.skipIf(!havePeer('iio_info'))("libiio's tools", () => {
  const run = promisify(execFile);

  test('list both contexts, set a phase and read a buffer', async () => {
    const { bench, truth } = await start({ phaser: { labelled: true } });
    const { uri, sdrUri } = bench.phaser;
    const [pi, sdr] = [await run('iio_info', ['-u', uri]), await run('iio_info', ['-u', sdrUri])];
    expect(pi.stderr + sdr.stderr).toBe('');
    expect(pi.stdout).toMatch(/hw_serial: VIRTUAL001.*dtoverlay: rpi-cn0566.*adar1000_0 \(label: BEAM0\)/s);
    expect(sdr.stdout).toMatch(/cf-ad9361-lpc \(buffer capable\).*index: 3, format: le:S12\/16>>0/s);
    const set = await run('iio_attr', ['-u', uri, '-i', '-c', 'BEAM0', 'voltage0', 'phase', '22.5']);
    expect(set.stdout).toBe('22.500000\n');
    await run('iio_attr', ['-u', uri, '-d', 'BEAM0', 'beam_mem_enable', '0']);
    // It reads the attribute back, which a latch does not allow.
    await run('iio_attr', ['-u', uri, '-d', 'BEAM0', 'rx_load_spi', '1']).catch(() => undefined);
    expect(truth.codes()[6].phase).toBe(22.5);
    const { stdout } = await run('iio_readdev', ['-u', sdrUri, '-b', '64', '-s', '128', 'cf-ad9361-lpc'], {
      encoding: 'buffer',
    });
    expect([stdout.length, truth.buffers()]).toEqual([1024, 2]);
  });
});
