import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, type TestContext, test } from 'vitest';
import { type GeneratorBench, generatorBenchSchema, networkBenchSchema } from '../../shared/plan/bench-schema';
import { referencePlan } from '../../shared/plan/plan';
import { builtPath } from '../support/paths';
import { havePeer, temporaryFolder } from '../testing/machine';
import { chamberForTest } from './testing/chamber-run';

const run = promisify(execFile);

/** Debian's packages are installed for its own Python, which may not be the first on the path. */
const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import pyvisa_py']).status === 0);

function need(context: TestContext, present: unknown, what: string): void {
  if (!present && process.env.AFLAB_REQUIRE_PEERS) throw new Error(`${what} is required but absent.`);
  context.skip(!present, `${what} is absent.`);
}

/** The `chamber` command in a process of its own. */
function spawnChamber(...flags: string[]) {
  const child = spawn(process.execPath, [builtPath('cli.js'), 'chamber', ...flags], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const stop = () => {
    child.kill();
    return exited;
  };
  onTestFinished(async () => void (await stop()));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => (await lines.next()).value;
  return { stdin: child.stdin, nextLine, stop };
}

async function chamberCommand(...flags: string[]) {
  const chamber = spawnChamber('--aligned', '--noise-db', '0', '--drift', '0', ...flags);
  return { ...chamber, bench: generatorBenchSchema.parse(JSON.parse(await chamber.nextLine())) };
}

const hasPortmapper = ({ receiver }: GeneratorBench): boolean => !receiver.resource.includes('127.0.0.1,');

async function pyvisaSweep(bench: GeneratorBench, stepsDeg: number[]) {
  const script = join(__dirname, 'testing', 'pyvisa-sweep.py');
  return JSON.parse((await run(python ?? '', [script, JSON.stringify(bench), ...stepsDeg.map(String)])).stdout);
}

describe('PyVISA-py', () => {
  test.for(['socket', 'vxi11', 'gateway'])(
    "measures the prototype's raised side lobe over %s",
    async (link, context) => {
      need(context, python, 'PyVISA-py');
      const { bench, stdin } = await chamberCommand('--link', link);
      need(context, hasPortmapper(bench), 'The use of port 111');
      stdin.end();
      // Broadside, then the side lobe at 51°.
      const result = await pyvisaSweep(bench, [0, 360 * Math.cos((51 * Math.PI) / 180)]);
      const [peakDbm, lobeDbm] = result.levelsDbm;
      expect(result.identities).toEqual(Array(5).fill(expect.stringContaining('VIRTUAL')));
      expect(result.errors).toEqual([0, 0, 0, 0, 0]);
      expect(Math.abs(lobeDbm - peakDbm - (-11.3 + 5))).toBeLessThan(0.5);
      expect(result.trace).toEqual({ points: 20_001, peakDbm: expect.closeTo(lobeDbm, 1) });
    },
  );

  test("follows the plan's array, and the cabling given on standard input", async (context) => {
    need(context, python, 'PyVISA-py');
    const plan = join(temporaryFolder(), 'plan.json');
    writeFileSync(plan, '{ "frequencyHz": 2.45e9, "array": { "kind": "linear", "count": 2, "spacingM": 0.06 } }');
    const { bench, stdin, nextLine, stop } = await chamberCommand('--plan', plan);
    stdin.write('combiner 1 3\ncombiner 1 2\n');
    expect([await nextLine(), await nextLine()]).toEqual(['error: There is no cable 3. Choose from 1 to 2.', 'ok']);
    // Two waves of −11 dBm in phase make −8 dBm, less the combiner's excess loss.
    const [sumDbm] = (await pyvisaSweep(bench, [0])).levelsDbm;
    expect(Math.abs(sumDbm + 8.5)).toBeLessThan(0.3);
    expect(await stop()).toEqual([0, null]);
  });
});

describe('PyVISA-py with a network analyzer', () => {
  const MODELS = ['pna', 'ena', 'fieldfox', 'znb', 'zva', 'copper-mountain', 'siglent-sna', 'shockline'] as const;

  async function readS21(...entries: [model: string, resource: string][]) {
    const script = join(__dirname, 'testing', 'pyvisa-network.py');
    return JSON.parse((await run(python ?? '', [script, JSON.stringify(entries)])).stdout);
  }

  test('reads S21 from each SCPI model, as text and as its longest binary block', async (context) => {
    need(context, python, 'PyVISA-py');
    const options = { plan: referencePlan(), instruments: 'by-hand', signalToNoiseDb: 200 } as const;
    const chambers = await Promise.all(
      MODELS.map((networkAnalyzer) => chamberForTest({ ...options, models: { networkAnalyzer } })),
    );
    for (const chamber of chambers) chamber.connect({ kind: 'element', element: 2 });
    const results = await readS21(
      ...chambers.map(({ bench }, i): [string, string] => [MODELS[i], bench.networkAnalyzer.resource]),
    );
    const { re, im } = chambers[0].truth.s21();
    const middle = [expect.closeTo(re, 9), expect.closeTo(im, 9)];
    expect(results).toEqual(
      MODELS.map((model) => ({
        identity: expect.stringContaining('VIRTUAL'),
        error: 0,
        points: [201, model === 'fieldfox' ? 10_001 : 20_001],
        middles: [middle, middle],
      })),
    );
  });

  test('reads `aflab chamber` over VXI-11, with the cable moved on standard input', async (context) => {
    need(context, python, 'PyVISA-py');
    const flags = '--instruments by-hand --network-analyzer ena --link vxi11 --snr-db 200 --delays-ps 0,0,0,0';
    const { stdin, nextLine } = spawnChamber(...flags.split(' '));
    const { resource } = networkBenchSchema.parse(JSON.parse(await nextLine())).networkAnalyzer;
    need(context, !resource.includes('127.0.0.1,'), 'The use of port 111');
    stdin.write('element 5\nelement 2\n');
    expect([await nextLine(), await nextLine()]).toEqual(['error: There is no element 5. Choose from 1 to 4.', 'ok']);
    const [{ points, middles }] = await readS21(['ena', resource]);
    expect([points[1], Math.hypot(...middles[1])]).toEqual([20_001, expect.closeTo(0.01, 9)]);
  });
});

describe.skipIf(!havePeer('lxi'))('lxi-tools', () => {
  test.for(['socket', 'vxi11'])('sets and reads a generator over %s', async (link, context) => {
    const { bench } = await chamberCommand('--link', link);
    need(context, hasPortmapper(bench), 'The use of port 111');
    const where = link === 'socket' ? ['--raw', '--port', bench.generators[0].resource.split('::')[2]] : [];
    const lxi = async (message: string) =>
      (await run('lxi', ['scpi', '--address', '127.0.0.1', '--timeout', '30', ...where, message])).stdout;
    expect(await lxi('*IDN?')).toContain('E8257D, VIRTUAL001');
    await lxi('SOURce:PHASe:ADJust -90 DEG');
    expect(Number(await lxi('phas?'))).toBeCloseTo(-Math.PI / 2, 9);
  });
});
