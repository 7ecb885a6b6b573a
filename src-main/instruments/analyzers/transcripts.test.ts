import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { NetworkBench } from '../../../shared/plan/bench-schema';
import { havePeer, temporaryFolder } from '../../testing/machine';
import { openBench } from '../open-bench';
import { ANALYZER_TABLES } from '../profiles/analyzers';
import { listProfiles } from '../profiles/catalogue';
import { playTranscript } from '../testing/transcript';

/** The last hertz shows a number format that is too short. */
const BAND = { fromHz: 1_200_000_001, toHz: 1_400_000_001, points: 2 };
const WITH_RF_OFF = ['keysight-pna', 'keysight-ena', 'rs-vna', 'copper-mountain', 'siglent-sna'];

type Played = Awaited<ReturnType<typeof playTranscript>>;

/** Every transcript has an S21 of 0.06 + 0.08j, and then of −0.001j. */
async function expectOneReading(
  { resource, mismatches }: Played,
  config: Partial<NetworkBench['networkAnalyzer']>,
  visaLibrary?: string,
) {
  const networkAnalyzer = { resource, levelDbm: -12.5, timeoutMs: 20_000, ...config };
  const bench = await openBench({ networkAnalyzer, channels: 'by-hand', visaLibrary });
  try {
    const sweep = await bench.networkAnalyzer?.setSweep(1.3e9, BAND);
    await bench.source.setRf(true);
    expect(sweep?.frequenciesHz).toEqual([BAND.fromHz, BAND.toHz]);
    expect(await bench.receiver.read()).toEqual({
      powersDbm: [expect.closeTo(-20, 4), expect.closeTo(-60, 4)],
      phasesDeg: [expect.closeTo(53.1301, 3), expect.closeTo(-90, 3)],
    });
    return (await bench.close())[0];
  } finally {
    expect(mismatches).toEqual([]);
  }
}

const analyzers = (await listProfiles([])).filter(({ role }) => role === 'network-analyzer');

test.each(analyzers)('$id speaks its transcript, byte for byte', async ({ id }) => {
  const played = await playTranscript(id);
  const { result, notRestored } = await expectOneReading(played, {
    profile: id.startsWith('nanovna') ? id : undefined,
  });
  expect([result, notRestored, played.unplayed]).toEqual([
    WITH_RF_OFF.includes(id) ? 'off' : 'no-rf-off',
    undefined,
    [],
  ]);
});

test('a JSON profile adds a model', async () => {
  const profile = join(temporaryFolder(), 'mine.json');
  writeFileSync(
    profile,
    JSON.stringify({ ...ANALYZER_TABLES.find(({ id }) => id === 'rs-vna'), id: 'mine', match: undefined }),
  );
  expect(await expectOneReading(await playTranscript('rs-vna'), { profile })).toMatchObject({ result: 'off' });
});

test.skipIf(!havePeer('gcc'))('a block that holds a line feed comes whole through a VISA library', async () => {
  const library = join(temporaryFolder(), 'libvisa.so');
  execFileSync('gcc', ['-shared', '-fPIC', '-o', library, join(__dirname, '..', 'testing', 'visa-stand-in.c')]);
  const played = await playTranscript('keysight-pna');
  // The stand-in passes "go to local" on as a message.
  played.unplayed.push({ sent: 'local\n', reply: '' });
  await expectOneReading(played, { resource: `USB0::1::2::${played.port}::INSTR` }, library);
});

test('a tinySA is refused, though it has the same prompt', async () => {
  const { resource } = await playTranscript('nanovna-tinysa');
  await expect(openBench({ networkAnalyzer: { resource, profile: 'nanovna' }, channels: 'by-hand' })).rejects.toThrow(
    /it is a tinySA/,
  );
});

test('a switch opens every other output before it closes one, and a path that does not read back is a fault', async () => {
  const [analyzer, { resource, unplayed, mismatches }] = [
    await playTranscript('keysight-fieldfox'),
    await playTranscript('scpi-switch'),
  ];
  const channels = [3, 5].map((channel) => ({ resource, profile: 'scpi-switch', channel }));
  const { array, close } = await openBench({ networkAnalyzer: { resource: analyzer.resource }, channels });
  const on = { gainDb: 0, phaseDeg: 0 };
  await array.apply(array.nearest([on, null]));
  await expect(array.apply(array.nearest([null, on]))).rejects.toThrow(/shows that output 5 is not connected/);
  await close();
  expect([mismatches, unplayed]).toEqual([[], []]);
});
