import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../../shared/math/range';
import { circularMeanDeg, maxOf } from '../../shared/math/statistics';
import { dbToField, wrap180 } from '../../shared/math/units';
import { referencePlan } from '../../shared/plan/plan';
import type { PlanInput } from '../../shared/plan/schema';
import { readingCurves } from '../../shared/session/curves';
import type { Session } from '../../shared/session/session';
import { openBench } from '../instruments/open-bench';
import { openLab } from '../lab/testing/test-lab';
import { temporaryFolder } from '../testing/machine';
import { type ChamberOptions, startChamber } from '../virtual-chamber/chamber';

const FREQUENCY_HZ = 10.525e9;

async function phaser(changes: Partial<PlanInput> = {}, options: Omit<ChamberOptions, 'plan'> = {}) {
  const plan = referencePlan({
    frequencyHz: FREQUENCY_HZ,
    array: { kind: 'linear', count: 8, spacingM: 0.014 },
    alignment: { method: 'over-the-air' },
    ...changes,
    sweep: { stepDeg: 5, settleMs: 0, ...changes.sweep },
  });
  const chamber = await startChamber({ plan, instruments: 'phaser', ...options });
  onTestFinished(() => chamber.close());
  const lab = openLab();
  const { truth, bench } = chamber;
  /** The largest phase that the offsets leave, against the mean of all. */
  const misalignmentDeg = ({ alignment }: Session): number => {
    const leftDeg = truth.errorsAt().map(({ phaseDeg }, n) => phaseDeg + (alignment?.offsetsDeg[n] ?? Number.NaN));
    return maxOf(leftDeg.map((deg) => Math.abs(wrap180(deg - circularMeanDeg(leftDeg)))));
  };
  return { plan, chamber, truth, bench, lab, misalignmentDeg, measure: () => lab.measure(plan, bench) };
}

/** The largest error of the curve against |sin(4ψ) / (8 sin(ψ/2))|, as a share of the peak. */
function errorFromTheory(session: Session): number {
  const [{ anglesDeg, levelsDb }] = readingCurves(session);
  const halfPsi = (phiDeg: number): number =>
    (Math.PI * 0.014 * FREQUENCY_HZ * Math.cos((phiDeg * Math.PI) / 180)) / 299_792_458 || 1e-9;
  const theory = anglesDeg.map((phiDeg) => Math.abs(Math.sin(8 * halfPsi(phiDeg)) / (8 * Math.sin(halfPsi(phiDeg)))));
  return maxOf(theory.map((field, i) => Math.abs(dbToField(levelsDb[i]) - field)));
}

test.each([1, 2])('a whole fast run aligns it to 2° in under 90 buffers (seed %i)', async (seed) => {
  const { measure, truth, misalignmentDeg } = await phaser(
    { sweep: { mode: 'fast' } },
    { seed, phaser: { retuningTurnsPhase: false } },
  );
  const { end, session } = await measure();
  expect([end.problem, end.safety.map(({ result }) => result)]).toEqual([undefined, ['no-rf-off']]);
  expect(misalignmentDeg(session)).toBeLessThan(2);
  expect(truth.buffers()).toBeLessThan(90);
  expect([truth.hazards(), session.virtual]).toEqual([[], true]);
  expect(
    JSON.stringify(session.checks?.checks)
      .match(/dBm|dBFS/g)
      ?.every((unit) => unit === 'dBFS'),
  ).toBe(true);
});

test('files for some of its phases make those its states, and a phase that it lacks is named', async () => {
  const { lab, plan, bench, misalignmentDeg } = await phaser({ sweep: { mode: 'fast' } });
  const folder = temporaryFolder();
  const states = range(16).map((k) => {
    const [value, file] = [(15 - k) * 22.5, join(folder, `${k}.s2p`)];
    writeFileSync(file, `# GHz S MA R 50\n10 0 0 1 ${value} 0 0 0 0\n11 0 0 1 ${value} 0 0 0 0\n`);
    return { value, file };
  });
  const { end, session } = await lab.measure(plan, { ...bench, states });
  expect(end.problem).toBeUndefined();
  expect(session.states?.channels[0]?.phase).toMatchObject({ source: 'files', values: range(16).map((k) => k * 22.5) });
  expect(misalignmentDeg(session)).toBeLessThan(2);
  const { file } = states[0];
  await expect(openBench({ ...bench, states: [...states, { value: 10, file }] })).rejects.toThrow(/no state 10\./);
  await expect(openBench({ ...bench, states: [...states, { value: 45, file }] })).rejects.toThrow(/45 .* twice/);
});

test('the stepped sweep gives theory though the phases lag, the source is far off, and links drop', async () => {
  const { measure, chamber, truth } = await phaser(
    {},
    { phaser: { sourceOffsetHz: -61e6, labelled: true }, flaws: { reversed: range(8).map((n) => n + 1) } },
  );
  for (const [on, afterReadings] of [
    [1, 50],
    ['receiver', 100],
  ] as const)
    chamber.inject({ kind: 'drop', on, afterReadings });
  chamber.inject({ kind: 'drop', on: 'receiver' });
  const { end, session } = await measure();
  expect([end.problem, truth.faults()]).toEqual([undefined, ['drop', 'drop', 'drop']]);
  expect(errorFromTheory(session)).toBeLessThan(0.03);
  expect(session.notices.map(({ text }) => text)).toContainEqual(expect.stringMatching(/The source is at 10\.46/));
});

test.each([
  [{ oldDriver: true }, /the Phaser \(ip:.*older one, which takes gains in dB/],
  [{ oneReceiver: true }, /the Pluto \(ip:.*only one receiver/],
])('a kit with %o is refused', async (options, message) => {
  await expect(openBench((await phaser({}, { phaser: options })).bench)).rejects.toThrow(message);
});

test('swapped addresses, a source that is not there, and an array that is not its own are named', async () => {
  const { bench, lab, plan } = await phaser({}, { phaser: { sourceOffsetHz: 1e9 } });
  const { uri, sdrUri } = bench.phaser;
  const { instruments } = await lab.call('bench:identify', { plan, bench: { phaser: { uri: sdrUri, sdrUri: uri } } });
  expect(instruments).toMatchObject([
    { problem: expect.stringMatching(/not a CN0566/) },
    { problem: expect.stringMatching(/not a Pluto/) },
  ]);
  await expect(lab.call('bench:identify', { plan: referencePlan({}), bench })).rejects.toThrow(
    /has 8 elements, but the array has 4/,
  );
  const steps = await lab.call('bench:test', { plan, bench, id: 'phaser' });
  expect(steps[1]).toMatchObject({
    passed: false,
    detail: expect.stringMatching(/no source is received from 9.9 GHz to 10.8 GHz/),
  });
});
