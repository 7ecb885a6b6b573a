import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { Connections } from '../instruments/connections';
import { packageRoot } from '../support/paths';
import { temporaryFolder } from '../testing/machine';
import { havePeer } from '../testing/peers';

const example = (name: string) => join(packageRoot, 'docs', 'examples', name);

test.skipIf(!havePeer('gcc') || !havePeer('python3'))(
  'the example bridge takes states to a vendor’s library',
  async () => {
    const library = join(temporaryFolder(), 'vendor.so');
    execFileSync('gcc', ['-shared', '-fPIC', '-o', library, join(__dirname, 'testing', 'vendor-library.c')]);
    const bridge = spawn('python3', [example('bridge.py'), library, '0'], { stdio: ['ignore', 'pipe', 'ignore'] });
    onTestFinished(() => void bridge.kill());
    const lines = createInterface(bridge.stdout)[Symbol.asyncIterator]();
    const board = { resource: String((await lines.next()).value), profile: example('bridge.json') };
    const connections = new Connections({}, [board], {});
    onTestFinished(() => connections.close());
    const channel = async (number: number) =>
      (await connections.generator({ ...board, id: number, channel: number })).channel;
    const [first, second, third] = [await channel(1), await channel(2), await channel(3)];

    expect(first?.states().phase.values).toHaveLength(360);
    await second?.load({ phase: 270 });
    await first?.load({ phase: 45 });
    expect([(await lines.next()).value, (await lines.next()).value]).toEqual(['serial 2002: 270', 'serial 1001: 45']);
    await expect(first?.load({ phase: 13 })).rejects.toThrow(/channel 1 refused state 13.*status 5/);
    await expect(third?.load({ phase: 0 })).rejects.toThrow(/no channel 3/);
  },
);
