// Through the built command, against instruments in this process, whose RF state outlasts it.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { GeneratorBench } from '../../shared/plan/bench-schema';
import { referencePlan } from '../../shared/plan/plan';
import type { Chamber } from '../virtual-chamber/chamber';
import { chamberForTest } from './testing/chamber-run';
import { REFERENCE_PLAN, workspace } from './testing/command';

const OFF = [false, false, false, false];
const timing = { messageMs: 0, settleMs: 0, sweepMs: 5 };
const endless = { ...REFERENCE_PLAN.sweep, stepDeg: 0.01 };
const short = { ...REFERENCE_PLAN.sweep, stepDeg: 30 };

async function endlessRun(timeoutMs?: number) {
  const chamber = await chamberForTest({ plan: referencePlan(), timing, timeoutMs });
  const folder = workspace({ bench: chamber.bench, sweep: endless });
  return { chamber, ...folder, run: await folder.sweeping() };
}

test.each(['SIGQUIT', 'SIGTSTP', 'SIGUSR2', 'SIGABRT'] as const)('%s switches RF off first', async (signal) => {
  const { chamber, run, path } = await endlessRun();
  run.child.kill(signal);
  expect(await run.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('aflab resume') });
  expect([chamber.truth.rfOn(), readdirSync(path('data/rf'))]).toEqual([OFF, []]);
});

test('a crash of the command switches RF off first', async () => {
  const chamber = await chamberForTest({ plan: referencePlan(), timing });
  const { path, sweeping } = workspace({ bench: chamber.bench, sweep: endless });
  writeFileSync(path('crash.cjs'), `process.stdin.on('data', () => { throw new Error('A bug.'); });`);
  const { child, ended } = await sweeping(['env', `NODE_OPTIONS=--require ${path('crash.cjs')}`]);
  child.stdin.end('now');
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('A bug.') });
  expect(chamber.truth.rfOn()).toEqual(OFF);
});

test('after a kill, rf-off finds the outputs on record, names a dead one, and keeps it on record', async () => {
  const { chamber, run, aflab } = await endlessRun(300);
  run.child.kill('SIGKILL');
  await run.ended;
  expect(chamber.truth.rfOn()).not.toContain(false);
  chamber.inject({ kind: 'drop', on: 2, persistent: true });
  const first = await aflab('rf-off');
  expect(first).toMatchObject({ code: 1, stderr: expect.stringContaining('generator 2 could not be reached') });
  expect(first.stderr).toContain(chamber.bench.generators[1].resource);
  expect(chamber.truth.rfOn()).toEqual([false, true, false, false]);
  chamber.inject({ kind: 'none' });
  expect(await aflab('rf-off')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Generator 2 .*RF is off\.\n$/),
  });
  expect(chamber.truth.rfOn()).toEqual(OFF);
  expect(await aflab('rf-off')).toMatchObject({ code: 0, stdout: expect.stringContaining('No output is on record') });
});

test('a second process is told who has the bench, and rf-off stops that run for good', async () => {
  const { chamber, run } = await endlessRun();
  // Another user's data folder, and another spelling of the host.
  const other = workspace({ bench: JSON.parse(JSON.stringify(chamber.bench).replaceAll('127.0.0.1', 'localhost')) });
  expect(await other.measure()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`in use by aflab measure (process ${run.child.pid})`),
  });
  expect(chamber.truth.rfOn()).not.toContain(false);
  expect((await other.aflab('rf-off', 'plan.json')).code).toBe(0);
  expect(await run.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('Stopped.') });
  expect(chamber.truth.rfOn()).toEqual(OFF);
});

test('rf-off is not held up by a suspended holder, nor by a slip in the plan', async () => {
  const { chamber, run } = await endlessRun();
  run.child.kill('SIGSTOP');
  const { aflab } = workspace({ bench: chamber.bench, frequencyHz: -1 });
  expect(await aflab('rf-off', 'plan.json')).toMatchObject({ code: 1, stderr: expect.stringContaining('frequencyHz') });
  expect(chamber.truth.rfOn()).toEqual(OFF);
});

test('RF stays off if its state cannot be recorded', async () => {
  const chamber = await chamberForTest({ plan: referencePlan() });
  const { path, measure } = workspace({ bench: chamber.bench });
  mkdirSync(path('data'));
  writeFileSync(path('data/rf'), '');
  expect(await measure()).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot be recorded') });
  expect(chamber.truth.readings()).toBe(0);
});

const PROFILE = {
  id: 'mine',
  model: 'Mine',
  role: 'generator',
  frequency: { set: ':FREQ {value}', query: ':FREQ?', minHz: 1e6, maxHz: 6e9 },
  level: { set: ':POW {value}', query: ':POW?', minDbm: -100, maxDbm: 20 },
  rf: { on: ':OUTP 1', off: ':OUTP 0', query: ':OUTP?' },
  phase: { set: ':PHAS {value}', query: ':PHAS?', unit: 'rad', stepDeg: 0.01, minDeg: -179.9, maxDeg: 179 },
};

/** Generator 1 has a profile of the user's. */
function withProfile({ bench }: Chamber, profile: object, changes: Partial<GeneratorBench> = {}) {
  const generators = bench.generators.map((config, n) => (n === 0 ? { ...config, profile: 'mine.json' } : config));
  const folder = workspace({ sweep: short, bench: { ...bench, generators, ...changes } });
  writeFileSync(folder.path('mine.json'), JSON.stringify({ ...PROFILE, ...profile }));
  return folder;
}

/** The highest level that any output has had with RF on. */
function watchLevels({ model }: Chamber): () => number {
  let highestDbm = -Infinity;
  for (const output of model.outputs) {
    const set = output.set.bind(output);
    output.set = (changes) => {
      set(changes);
      if (output.settings.rfOn) highestDbm = Math.max(highestDbm, output.settings.levelDbm);
    };
  }
  return () => highestDbm;
}

test.each([
  { setup: [':POW 15', ':OUTP 1'] },
  { setup: [':OUTPut:STATe ON', ':POW 15'] },
  { setup: ['POW 15;OUTP 1'] },
  { setup: [':OUTP 1.0', ':POW 15', ':OUTP 1.0'] },
  { release: [':POW 15;:OUTP ON'] },
  { release: [':OUTP 1.0'] },
])('a profile with %j gets past neither the level limit nor RF off', async (profile) => {
  const chamber = await chamberForTest({ plan: referencePlan() });
  chamber.model.outputs[0].set({ rfOn: true });
  const highestDbm = watchLevels(chamber);
  expect((await withProfile(chamber, profile, { levelLimitDbm: -5 }).measure()).code).toBe(0);
  expect([highestDbm(), chamber.truth.rfOn()]).toEqual([-10, OFF]);
});

test('a level that reads back above the limit keeps RF off', async () => {
  const chamber = await chamberForTest({ plan: referencePlan() });
  const highestDbm = watchLevels(chamber);
  chamber.model.outputs[0].set({ levelDbm: -20 });
  const level = { ...PROFILE.level, set: ':POW {value};:POW -9.9' };
  expect(await withProfile(chamber, { level }, { levelLimitDbm: -10 }).measure()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('reads back as −9.90 dBm, above the level limit'),
  });
  expect(highestDbm()).toBe(-Infinity);
});

test('no file raises the limit of the PC, and a damaged limit lets nothing through', async () => {
  const chamber = await chamberForTest({ plan: referencePlan() });
  const alignment = { method: 'offsets', offsetsDeg: [0, 0, 0, 0], offsetsDb: [0, 25, 0, 0] };
  const { aflab, measure, path } = workspace({ alignment, bench: { ...chamber.bench, levelLimitDbm: 30 } });
  expect((await aflab('level-limit', '--set', '-5')).stdout).toBe('-5 dBm\n');
  expect((await measure()).stderr).toMatch(/generator 2.*15.00 dBm is above the level limit of −5.00 dBm/);
  writeFileSync(path('data/limits.json'), '{');
  expect((await measure()).stderr).toContain('level limit cannot be read');
  expect(chamber.truth.readings()).toBe(0);
});

test('a model that cannot report its RF state is switched off, and never said to be off', async () => {
  const chamber = await chamberForTest({ plan: referencePlan() });
  const { aflab, measure } = withProfile(chamber, { rf: { on: ':OUTP 1', off: ':OUTP 0' } });
  expect(await measure()).toMatchObject({ code: 0, stderr: expect.stringContaining('generator 1 cannot confirm') });
  expect(chamber.truth.rfOn()).toEqual(OFF);
  expect((await aflab('rf-off', '--forget')).code).toBe(1);
  expect((await aflab('rf-off')).code).toBe(0);
});

test('a profile whose pattern would backtrack for years holds nothing up', async () => {
  const chamber = await chamberForTest({ plan: referencePlan() });
  const { path, measure } = workspace({ sweep: short, bench: chamber.bench });
  mkdirSync(path('data/profiles'), { recursive: true });
  writeFileSync(path('data/profiles/mine.json'), JSON.stringify({ ...PROFILE, match: '^(.*,?)*SMIQ$' }));
  expect((await measure()).code).toBe(0);
});
