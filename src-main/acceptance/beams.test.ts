import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sessionAt } from '../../shared/band/at-frequency';
import { argumentRad, multiply } from '../../shared/math/complex';
import { seededRandom } from '../../shared/math/random';
import { range } from '../../shared/math/range';
import { maxOf, mean, sum } from '../../shared/math/statistics';
import { fieldToDb, radToDeg, wrap180 } from '../../shared/math/units';
import type { GeneratorBench } from '../../shared/plan/bench-schema';
import { referencePlan } from '../../shared/plan/plan';
import { readingCurves } from '../../shared/session/curves';
import { beamSourceOf } from '../lab/beamformer/session-states';
import { readSession } from '../sessions/read-session';
import { temporaryFolder } from '../testing/machine';
import { haveSamples } from '../testing/samples';
import { studySize } from '../testing/study';
import { touchstoneStates } from '../virtual-chamber/testing/touchstone-states';
import { boardForTest, linePlan, meanGains, trueBeam, varactorFiles } from './testing/beamformer';
import { columnsOf, workspace } from './testing/command';

/** Runs `aflab beams`, and gives the CSV's rows. */
async function beamsOf(path: string, ...flags: string[]) {
  const { aflab, path: inFolder } = workspace();
  const { code, stderr } = await aflab(
    'beams',
    path,
    '--to',
    'beams.csv',
    '--from-deg',
    '45',
    '--to-deg',
    '135',
    '--step-deg',
    '5',
    ...flags,
  );
  expect(code, stderr).toBe(0);
  const columns = columnsOf(readFileSync(inFolder('beams.csv'), 'utf8'));
  const rows = columns.angle_deg.map((_, row) => {
    const cell = (name: string): number => Number(columns[name]?.[row] ?? 0);
    const count = Object.keys(columns).filter((name) => name.startsWith('phase_')).length;
    return { cell, codes: range(count).map((n) => ({ phase: cell(`phase_${n + 1}`), gain: cell(`gain_${n + 1}`) })) };
  });
  return { rows, stderr };
}

/** Any phase, and a decibel either way. */
function feedErrors(seed: number) {
  const random = seededRandom(seed);
  return range(8).map(() => ({ gainDb: 2 * random.uniform() - 1, phaseDeg: 360 * random.uniform() }));
}

/** Half the spread of the elements' true phases towards the beam, which no common phase can better. */
function trueMissDeg(truth, codes, angleDeg: number, frequencyHz: number): number {
  const stepDeg = 180 * (frequencyHz / 5.8e9) * Math.cos((angleDeg * Math.PI) / 180);
  const phasesDeg = truth
    .responsesAt(frequencyHz)
    .map(
      (response, n) =>
        radToDeg(argumentRad(multiply(response, truth.weight(n + 1, codes[n], frequencyHz)))) + n * stepDeg,
    );
  const fromFirstDeg = phasesDeg.map((phaseDeg) => wrap180(phaseDeg - phasesDeg[0]));
  return (Math.max(...fromFirstDeg) - Math.min(...fromFirstDeg)) / 2;
}

describe.skipIf(!haveSamples)('with the real varactor’s files', () => {
  test.for(range(studySize(1, 20)))('the exported values point the true array as predicted (seed %i)', async (seed) => {
    const [plan, files] = [linePlan({ sweep: { mode: 'fast' } }), varactorFiles()];
    const options = { varactorStates: touchstoneStates(files), elementErrors: feedErrors(seed) };
    const { truth, measure } = await boardForTest('varactor-board', plan, options);
    const { path } = await measure(files);
    for (const frequencyHz of [5.8e9, 5.9e9]) {
      const { rows, stderr } = await beamsOf(path, '--frequency-hz', String(frequencyHz));
      const ideal = sum(
        meanGains(
          truth,
          frequencyHz,
          files.map(({ value }) => value),
        ),
      );
      expect(rows).toHaveLength(19);
      for (const { cell, codes } of rows) {
        const { pointingErrorDeg, sideLobeDb, field } = trueBeam(truth, codes, cell('angle_deg'), frequencyHz);
        expect(Math.abs(pointingErrorDeg)).toBeLessThan(1.2);
        expect(cell('pointing_error_deg')).toBeCloseTo(pointingErrorDeg, 1);
        expect(Math.abs(cell('highest_side_lobe_db') - sideLobeDb)).toBeLessThan(0.5);
        expect(Math.abs(cell('loss_db') - fieldToDb(ideal / field))).toBeLessThan(0.5);
      }
      // Some sets of feed errors keep every wanted phase out of the states' gap, and then there is nothing to warn of.
      const missDeg = maxOf(rows.map(({ cell, codes }) => trueMissDeg(truth, codes, cell('angle_deg'), frequencyHz)));
      if (seed === 0) expect(missDeg).toBeGreaterThan(10);
      if (missDeg > 10) expect(stderr).toMatch(/cannot reach \d+ of the 19 beams.*element \d is \d+\.\d° from/);
      expect(stderr).toMatch(/no gain control/);
    }
  });

  test('bad files and lists name the channel and the state', async () => {
    const files = varactorFiles().slice(0, 4);
    const plan = linePlan({ array: { kind: 'linear', count: 2, spacingWavelengths: 0.5 } });
    const { benchWith, problemOf } = await boardForTest('varactor-board', plan);
    const short = join(temporaryFolder(), 'short.s2p');
    writeFileSync(short, readFileSync(files[1].file, 'latin1').split('\n').slice(0, 20).join('\n'));
    const problemWith = (state: { value: number; file: string }) => problemOf(benchWith([...files, state]));
    expect(await problemWith({ value: 9, file: `${short}.gone` })).toMatch(/^State 9 of channel 1 .* does not exist/);
    expect(await problemWith({ value: 9, file: short })).toMatch(/^State 9 of channel 1 .* leaves out 5.8 GHz/);
    expect(await problemWith({ value: 9, file: files[2].file })).toMatch(
      /^State 9 of channel 1 .* also that of state 1\./,
    );
    expect(await problemWith({ value: 0.5, file: short })).toMatch(/state 0.5 of channel 1 is listed twice/);
    const sixBit = await boardForTest('6-bit-board', plan);
    const codes = files.map(({ file }, value) => ({ value, file }));
    expect(await sixBit.problemOf(sixBit.benchWith(codes))).toMatch(/state 4 of channel 1 has no file/);
  });
});

test('a varactor’s states are measured over the air, though no channel can be switched off', async () => {
  const plan = linePlan({ sweep: { mode: 'fast' } });
  const { truth, measure } = await boardForTest('varactor-board', plan, { elementErrors: feedErrors(1) });
  for (const { cell, codes } of (await beamsOf((await measure('measure')).path)).rows) {
    const { pointingErrorDeg, sideLobeDb } = trueBeam(truth, codes, cell('angle_deg'));
    expect(Math.abs(cell('pointing_error_deg') - pointingErrorDeg)).toBeLessThan(0.3);
    expect(Math.abs(cell('highest_side_lobe_db') - sideLobeDb)).toBeLessThan(0.5);
  }
});

test('measured gain codes give the plan’s taper, and a beam that is set on the bench is checked', async () => {
  const plan = linePlan({
    array: { kind: 'linear', count: 4, spacingWavelengths: 0.4 },
    taper: { kind: 'chebyshev', sideLobeDb: 20 },
    sweep: { mode: 'fast' },
  });
  const { truth, measure, lab, benchWith } = await boardForTest('6-bit-board', plan);
  const { path } = await measure('measure');
  const { rows } = await beamsOf(path);
  const { codes, cell } = rows[7];
  expect(trueBeam(truth, codes, 80).sideLobeDb).toBeCloseTo(cell('highest_side_lobe_db'), 0);
  expect(
    mean(rows.slice(6, 13).map((row) => trueBeam(truth, row.codes, row.cell('angle_deg')).sideLobeDb)),
  ).toBeLessThan(-18.5);

  const check = await lab.call('beams:check', { path, angleDeg: 80, bench: benchWith('nominal') });
  expect(truth.codes()).toEqual(codes);
  expect(check).toMatchObject({
    agrees: true,
    readDbm: expect.closeTo(fieldToDb(Math.hypot(truth.s21().re, truth.s21().im)), 1),
  });
  const other = await boardForTest('6-bit-board', plan, { flaws: { dead: [2] } });
  expect(await lab.call('beams:check', { path, angleDeg: 80, bench: other.benchWith('nominal') })).toMatchObject({
    agrees: false,
  });
});

test('a gate keeps an echo out of the beams at the plan’s own frequency', async () => {
  const plan = linePlan({
    array: { kind: 'linear', count: 4, spacingWavelengths: 0.5 },
    band: { fromHz: 5e9, toHz: 6.6e9, points: 81 },
    gate: 'auto',
    sweep: { stepDeg: 30 },
  });
  const options = { echoDb: -15, stateErrorDeg: 0, stateErrorDb: 0, withoutGainCodes: true };
  const { truth, measure } = await boardForTest('6-bit-board', plan, options);
  const { path } = await measure('nominal');
  const worstMissDeg = async (...flags: string[]): Promise<number> =>
    maxOf(
      (await beamsOf(path, ...flags)).rows.map(({ cell, codes }) =>
        Math.abs(cell('pointing_error_deg') - trueBeam(truth, codes, cell('angle_deg')).pointingErrorDeg),
      ),
    );
  expect(await worstMissDeg()).toBeLessThan(0.1);
  expect(await worstMissDeg('--gate', 'off')).toBeGreaterThan(0.3);
  const [gated, ungated] = [await readSession(path), await readSession(path, { gate: 'off' })];
  expect(readingCurves(gated)[0]).toEqual(readingCurves(ungated)[0]);
  expect(sessionAt(gated).responses).toEqual(gated.responses);
});

test.each([
  ['6-bit-board-power', true],
  ['6-bit-board', false],
] as const)('the beams of a %s say whether they may be mirrored: %s', async (board, warns) => {
  const plan = linePlan({ array: { kind: 'linear', count: 3, spacingWavelengths: 0.5 }, sweep: { mode: 'fast' } });
  const { measure } = await boardForTest(board, plan, { withoutGainCodes: true });
  const { stderr } = await beamsOf((await measure('nominal')).path);
  expect(stderr.includes('cannot tell lead from lag')).toBe(warns);
});

test('a board whose readings refute its nominal states gives no beams, and a channel that cannot be off is named', async () => {
  const array = { kind: 'linear', count: 4, spacingWavelengths: 0.5 } as const;
  const plan = linePlan({ array, sweep: { stepDeg: 10 } });
  const { measure } = await boardForTest('6-bit-board', plan, {
    stuckBits: [{ channel: 2, bit: 4, at: 0 }],
    swappedBits: [{ channel: 3, bits: [4, 5] }],
  });
  const { path } = await measure('nominal');
  await expect(beamSourceOf(await readSession(path), [])).rejects.toThrow(
    /% rms off their tables, so it gives no beams/,
  );
  const thinned = await boardForTest('6-bit-board', linePlan({ array: { ...array, amplitudes: [1, 0, 1, 1] } }));
  expect(await thinned.problemOf(thinned.benchWith('nominal'))).toMatch(
    /Element 2 .* of 0, but .* cannot be switched off/,
  );
});

test('an earlier release’s run on generators gives beams, and a run with no responses says why not', async () => {
  const fixture = join(__dirname, '..', 'sessions', 'fixtures', 'v1', 'stepped.afsession');
  const records = readFileSync(fixture, 'utf8')
    .trim()
    .split('\n')
    .map((text) => JSON.parse(text));
  const { offsetsDeg } = records.find(({ type }) => type === 'alignment');
  const { elements } = records.findLast(({ type }) => type === 'responses');
  const { rows, stderr } = await beamsOf(fixture);
  // With the offsets sent, each element was left with its error. At broadside, the values must cancel both.
  // Generators 1 and 3 take radians.
  const sentDeg = rows[9].codes.map(({ phase }, n) => (n % 2 === 0 ? radToDeg(phase) : phase));
  const leftDeg = sentDeg.map((phaseDeg, n) => phaseDeg - offsetsDeg[n] + elements[n].phaseDeg);
  for (const deg of leftDeg) expect(Math.abs(wrap180(deg - leftDeg[0]))).toBeLessThan(0.5);
  expect(stderr).toMatch(/hold only until one is retuned/);

  const { aflab, path } = workspace();
  writeFileSync(path('cut.afsession'), `${JSON.stringify(records[0])}\n`);
  copyFileSync(fixture, path('whole.afsession'));
  expect(await aflab('beams', 'cut.afsession', '--to', 'beams.h')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/before its elements had been measured/),
  });
  expect(await aflab('beams', 'whole.afsession', '--to', 'beams.h', '--step-deg', '0')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/stepDeg/),
  });
});

test('a plan may call a board’s generators its channels, and its beams are in its own angles', async () => {
  const changes = {
    array: { kind: 'linear', count: 4, spacingWavelengths: 0.5 },
    angles: 'broadside',
    sweep: { mode: 'fast', settleMs: 0 },
  } as const;
  const plan = referencePlan(changes);
  const { chamber, truth } = await boardForTest('6-bit-board-power', plan, { stateErrorDeg: 0, stateErrorDb: 0 });
  const { generators: channels, ...bench } = chamber.bench as GeneratorBench;
  const { aflab, measure, path } = workspace({ ...changes, bench: { ...bench, channels, states: 'nominal' } });
  expect(await measure()).toMatchObject({ code: 0 });
  await aflab('beams', 'run.afsession', '--to', 'beams.json', '--from-deg', '30', '--to-deg', '30');
  const [{ phases, gains }] = JSON.parse(readFileSync(path('beams.json'), 'utf8')).beams;
  const codes = range(4).map((n) => ({ phase: phases[n], gain: gains[n] }));
  // 30° from broadside towards +x is φ = 60°.
  expect(Math.abs(trueBeam(truth, codes, 60).pointingErrorDeg)).toBeLessThan(0.7);
});
