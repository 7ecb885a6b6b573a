import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { range } from '../../shared/math/range';
import { rms } from '../../shared/math/statistics';
import { fieldToDb, wrap180 } from '../../shared/math/units';
import { planSchema } from '../../shared/plan/schema';
import { chamberForTest } from './testing/chamber-run';
import { columnsOf, workspace } from './testing/command';

const PLAN = {
  frequencyHz: 5.8e9,
  band: { fromHz: 5e9, toHz: 6.5e9, points: 151 },
  array: { kind: 'linear', count: 8, spacingM: 0.026 },
  horn: { distanceM: 3 },
  steering: { phiDeg: 60 },
};

/** The command on a chamber's addresses, as on a real bench. The plan names no alignment. */
async function bench(instruments, options = {}, changes = {}) {
  const chamber = await chamberForTest({ plan: planSchema.parse(PLAN), instruments, signalToNoiseDb: 50, ...options });
  const lab = workspace({ ...PLAN, alignment: undefined, bench: chamber.bench, ...changes });
  /** `hand` is told what is asked for, and returns where the cable goes. Null ends the input. */
  async function run(args, hand = (element) => element) {
    const { child, ended } = lab.start(args);
    const asked = [];
    let cabling: object;
    createInterface(child.stderr).on('line', (line) => {
      const [, element, output] = /Connect element (\d+)|on output (\d+)/.exec(line) ?? [];
      if (element) asked.push(Number(element));
      if (element) cabling = { kind: 'element', element: hand(Number(element), asked.length) };
      if (output) cabling = { kind: 'switch-output', element: Number(output) };
      if (line.includes('back on the horn')) cabling = { kind: 'array' };
      if (!line.includes('Press Enter')) return;
      if (cabling.element === null) return void child.stdin.end();
      chamber.connect(cabling);
      child.stdin.write('\n');
    });
    return { ...(await ended), asked };
  }
  const summary = async (...flags) => JSON.parse((await lab.aflab('summary', 'run.afsession', ...flags)).stdout);
  return {
    ...lab,
    chamber,
    run,
    summary,
    measure: (hand?) => run(['measure', 'plan.json', '--out', 'run.afsession'], hand),
  };
}

function worstErrors(elements, truth) {
  const db = Math.max(...elements.map(({ gainDb }, n) => Math.abs(gainDb - truth[n].gainDb)));
  return { db, deg: Math.max(...elements.map(({ phaseDeg }, n) => Math.abs(wrap180(phaseDeg - truth[n].phaseDeg)))) };
}

test('eight elements by hand give the true curve across the band, its squint and the delays', async () => {
  const { chamber, measure, aflab, path, summary } = await bench('by-hand');
  const found = chamber.analyzer.settings();
  const { code, stderr, asked } = await measure();
  expect(code, stderr).toBe(0);
  expect(asked).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 1]);
  expect(stderr.match(/Press Enter/g)).toHaveLength(9);
  expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: false });

  for (const frequencyHz of [5e9, 5.8e9, 6.5e9]) {
    await aflab('export', 'run.afsession', '--to', 'cut.csv', '--frequency-hz', String(frequencyHz));
    const { reconstructed_db, measured_db, alignment } = columnsOf(readFileSync(path('cut.csv'), 'utf8'));
    const truth = chamber.truth.pattern(
      range(181).map((phiDeg) => ({ thetaDeg: 90, phiDeg })),
      frequencyHz,
    );
    expect(fieldToDb(rms(truth.map((field, i) => 10 ** (Number(reconstructed_db[i]) / 20) - field)))).toBeLessThan(-45);
    expect([measured_db, alignment[0]]).toEqual([undefined, 'none']);
  }
  const { band, elements, diagnosis } = await summary();
  expect(band).toHaveLength(151);
  const fine = range(2001).map((i) => ({ thetaDeg: 90, phiDeg: 50 + i / 100 }));
  for (const { frequencyHz, mainLobeDeg } of [band[0], band[80], band[150]]) {
    expect(Math.abs(mainLobeDeg - fine[chamber.truth.pattern(fine, frequencyHz).indexOf(1)].phiDeg)).toBeLessThan(0.1);
  }
  const { delaysPs } = chamber.truth;
  for (const n of range(8)) expect(Math.abs(elements[n].delayPs - (delaysPs[n] - delaysPs[0]))).toBeLessThan(2);
  expect(diagnosis.join()).toMatch(/Element 3’s path is \d+ ps longer/);
});

test('the automatic gate removes an echo, and the session can still be seen without it', async () => {
  const { chamber, measure, summary } = await bench('by-hand', { echoDb: -20, echoDelayNs: 6 }, { gate: 'auto' });
  await measure();
  for (const frequencyHz of [5.38e9, 5.8e9, 6.12e9]) {
    const { db, deg } = worstErrors(
      (await summary('--frequency-hz', String(frequencyHz))).elements,
      chamber.truth.errorsAt(frequencyHz),
    );
    expect(db).toBeLessThan(0.15);
    expect(deg).toBeLessThan(1);
  }
  const ungated = await summary('--gate', 'off');
  expect(worstErrors(ungated.elements, chamber.truth.errorsAt(5.8e9)).deg).toBeGreaterThan(3);
  expect(ungated.warnings.join()).toMatch(/An echo 2\d dB down/);
});

test('a cable that was not moved and a dead element are asked for again, and a broken-off run is continued', async () => {
  const { chamber, measure, run, summary } = await bench('by-hand', { flaws: { dead: [7] } });
  const first = await measure((element, count) => (count === 3 ? 2 : element === 5 ? null : element));
  expect(first.asked).toEqual([1, 2, 3, 3, 4, 5]);
  expect(first.stderr).toMatch(/reads just as element 2 did: the cable was not moved[\s\S]*aflab resume/);
  expect(first.code).toBe(1);
  const second = await run(['resume', 'run.afsession']);
  expect([second.code, second.asked]).toEqual([0, [5, 6, 7, 7, 8, 1]]);
  const { elements, warnings, suspects } = await summary();
  expect(warnings.join()).toMatch(/Element 7 gives only noise/);
  expect(suspects).toContain(7);
  expect(worstErrors(elements.slice(0, 6), chamber.truth.errorsAt(5.8e9)).deg).toBeLessThan(1);
});

test('a switch is part of the result until its paths have been measured, which is asked for once', async () => {
  const { chamber, measure, run, summary, path } = await bench('switch');
  const truth = chamber.truth.errorsAt(5.8e9);
  expect((await measure()).stderr).toMatch(/The switch is part of the result/);
  expect(worstErrors((await summary()).elements, truth).deg).toBeGreaterThan(3);

  expect((await run(['switch-paths', 'plan.json'])).stdout).toMatch(/Saved the switch’s paths/);
  writeFileSync(
    path('plan.json'),
    JSON.stringify({ ...PLAN, alignment: { method: 'connectors' }, bench: chamber.bench }),
  );
  const { stderr } = await run(['measure', 'plan.json', '--out', 'paths.afsession']);
  expect(stderr).not.toMatch(/Press Enter|part of the result/);
  const { elements } = JSON.parse((await run(['summary', 'paths.afsession'])).stdout);
  expect(worstErrors(elements, truth).deg).toBeLessThan(1);
});

test('Touchstone files become a session, whose band is exported and reported', async () => {
  const files = range(8).map((n) => `element ${n + 1}.s2p`);
  const { aflab, measure, path } = workspace({
    ...PLAN,
    band: undefined,
    horn: undefined,
    alignment: undefined,
    bench: { files },
  });
  for (const [n, name] of files.entries()) {
    // 20 ns of range, and 10 ps more for each element.
    const rows = range(151).map(
      (k) => `${5000 + 10 * k} 0 0 -40 ${wrap180(-360 * (5 + k / 100) * (20 + n / 100))} 0 0 0 0`,
    );
    writeFileSync(path(name), `# MHz S DB R 50\n${rows.join('\n')}\n`);
  }
  expect((await measure()).stdout).toMatch(/181 points reconstructed/);
  const { elements } = JSON.parse((await aflab('summary', 'run.afsession')).stdout);
  expect(elements.map(({ delayPs }) => delayPs)).toEqual(range(8).map((n) => expect.closeTo(10 * n, 2)));

  await aflab('export', 'run.afsession', '--view', 'elements', '--to', 'elements.csv');
  const { frequency_hz, phase_deg_3 } = columnsOf(readFileSync(path('elements.csv'), 'utf8'));
  expect([frequency_hz[150], phase_deg_3[150]].map(Number)).toEqual([6.5e9, expect.closeTo(-360 * 6.5 * 0.02, 2)]);
  await aflab('export', 'run.afsession', '--view', 'map', '--to', 'map.svg');
  expect(readFileSync(path('map.svg'), 'utf8')).toMatch(/above −10 dB[\s\S]*Reconstructed from the element responses/);
  expect((await aflab('report', 'run.afsession', '--to', 'report.pdf', '--frequency-hz', '7e9')).stderr).toMatch(
    /nearest to 7 GHz that was read is 6.5 GHz/,
  );
});

test('a band that misses the frequency is refused before any cable is asked for', async () => {
  const { code, stderr, asked } = await (await bench('by-hand', {}, { frequencyHz: 7e9 })).measure();
  expect([code, asked]).toEqual([1, []]);
  expect(stderr).toMatch(/The band, 5 GHz to 6.5 GHz, misses the plan’s frequency of 7 GHz/);
});
