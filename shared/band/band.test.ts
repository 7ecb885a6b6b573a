import { expect, test } from 'vitest';
import { range } from '../math/range';
import { wrap180 } from '../math/units';
import { diagnose } from '../metrics/diagnosis';
import { judgeSession } from '../metrics/verdict';
import { readingCurves } from '../session/curves';
import { bandWarnings, sessionAt } from './at-frequency';
import { bandOf } from './charts';
import { beamsOverBand, elementsOverBand, levelMap } from './over-band';
import { byHand, C_M_PER_S, DELAYS_PS, GAINS_DB, grid, PHASES_DEG, SPACING_M, sweepOf } from './testing/sweeps';

const ECHO = { levelDb: -20, laterNs: 6 };
const truePhaseDeg = (n, frequencyHz) => PHASES_DEG[n] - 360 * (frequencyHz - 5.8e9) * DELAYS_PS[n] * 1e-12;
const warningsOf = (...args: Parameters<typeof byHand>) => bandWarnings(sessionAt(byHand(...args))).join('\n');

function worstErrors(session, frequenciesHz) {
  const errors = frequenciesHz.flatMap((frequencyHz) =>
    sessionAt(session, frequencyHz).responses.elements.map(({ gainDb, phaseDeg }, n) => [
      gainDb - GAINS_DB[n],
      wrap180(phaseDeg - truePhaseDeg(n, frequencyHz)),
    ]),
  );
  const [db, deg] = [0, 1].map((part) => Math.max(...errors.map((error) => Math.abs(error[part]))));
  return { db, deg };
}

const MIDDLE_HALF = range(75).map((k) => 5.38e9 + k * 1e7);

test('the automatic gate takes out an echo 20 dB down and 6 ns late', () => {
  const scene = { echo: ECHO, noiseDb: -50 };
  expect(worstErrors(sessionAt(byHand(scene)), MIDDLE_HALF).deg).toBeGreaterThan(8);
  const gated = sessionAt(byHand(scene, { gate: 'auto' }));
  const { db, deg } = worstErrors(gated, MIDDLE_HALF);
  expect(db).toBeLessThan(0.15);
  expect(deg).toBeLessThan(1);
  gated.responses.elements.forEach(({ delayPs }, n) => void expect(Math.abs(delayPs - DELAYS_PS[n])).toBeLessThan(2));
  expect(bandWarnings(gated)).toEqual([]);
  expect(bandWarnings(sessionAt(gated, 5.05e9)).join()).toMatch(/5.05 GHz is near an end of the band/);
});

test('a gate does no harm where there is no echo, even at the ends of the band', () => {
  const { db, deg } = worstErrors(sessionAt(byHand({}, { gate: 'auto' })), [5e9, 5.8e9, 6.5e9]);
  expect(db).toBeLessThan(0.001);
  expect(deg).toBeLessThan(0.01);
});

test.each([
  [
    'an echo with no gate',
    { echo: ECHO },
    undefined,
    /echo 2[01] dB down and 6.0 ns late is part of the element errors/,
  ],
  ['a gate that lets the echo in', { echo: ECHO }, { centreNs: 31.3, spanNs: 30 }, /passes the gate/],
  ['a gate on the echo', { echo: ECHO }, { centreNs: 37.3, spanNs: 6 }, /cuts into the strongest path, at 31.3 ns/],
  ['a gate finer than the band', {}, { centreNs: 31.3, spanNs: 1 }, /narrower than a band of 1.5 GHz can resolve/],
  [
    'a narrow band',
    { frequenciesHz: grid(5.75e9, 5.85e9, 101) },
    'auto',
    /100 MHz is too narrow .* less than 9.0 m longer/,
  ],
  [
    'a coarse step',
    { frequenciesHz: grid(5e9, 6.5e9, 26) },
    'auto',
    /60 MHz is so coarse that time aliases every 16.7 ns/,
  ],
  ['too few points', { frequenciesHz: grid(5e9, 6.5e9, 16) }, 'auto', /gate is not applied/],
  [
    'a band that misses the frequency',
    { frequenciesHz: grid(5e9, 6.5e9, 22) },
    'off',
    /nearest to 5.8 GHz that was read is 5.78/,
  ],
])('%s is warned of', (_, scene, gate, warning) => expect(warningsOf(scene, { gate })).toMatch(warning));

test('a dead element, a cable that stayed put and a changed repeat are each named', () => {
  const scene = { noiseDb: -50 };
  const noise = sweepOf(4, { noiseDb: 40 });
  const dead = { ...noise, powersDbm: noise.powersDbm.map((levelDb) => levelDb - 90) };
  expect(warningsOf(scene)).toBe('');
  expect(warningsOf(scene, {}, { 4: dead })).toMatch(/^Element 5 gives only noise/);
  expect(warningsOf(scene, {}, { 3: sweepOf(2, { ...scene, seed: 9 }) })).toMatch(/^Element 4 reads just as element 3/);
  const first = sweepOf(0, { ...scene, seed: 9 });
  const drifted = { 8: { ...first, phasesDeg: first.phasesDeg.map((phaseDeg) => phaseDeg + 4) } };
  expect(warningsOf(scene, {}, drifted)).toMatch(/^Element 1 changed by 0.0\d dB and 4.0°/);
  expect(sessionAt(byHand(scene, {}, drifted)).responses.elements[5].sigmaDeg).toBeCloseTo(4, 1);
});

test('the stated σ is that of the noise', () => {
  // Noise 30 dB down moves a phase by 10^(−30/20)/√2 rad, which is 1.28°.
  const { elements } = sessionAt(
    byHand({ noiseDb: -30, ideal: true, frequenciesHz: grid(5e9, 6.5e9, 1501) }),
  ).responses;
  for (const { sigmaDeg } of elements) expect(Math.abs(sigmaDeg / 1.28 - 1)).toBeLessThan(0.15);
});

test.each([false, true])('a steered beam squints as the closed form says, with true time delay %s', (trueTimeDelay) => {
  const session = sessionAt(byHand({ ideal: true }, { steering: { phiDeg: 60 }, trueTimeDelay }));
  for (const { frequencyHz, mainLobeDeg } of beamsOverBand(bandOf(session), [0, 80, 150])) {
    expect(mainLobeDeg).toBeCloseTo((Math.acos(0.5 * (trueTimeDelay ? 1 : 5.8e9 / frequencyHz)) * 180) / Math.PI, 1);
  }
});

test('a spacing in wavelengths stays as it is in metres, and the map is the same curve', () => {
  const array = { kind: 'linear', count: 8, spacingWavelengths: (SPACING_M * 5.8e9) / C_M_PER_S } as const;
  const session = sessionAt(sessionAt(sessionAt(byHand({ ideal: true }, { array })), 5e9), 6.5e9);
  const [curve] = readingCurves(session);
  const [row] = levelMap(bandOf(session), [150], curve.anglesDeg);
  for (const phiDeg of [20, 55, 70, 85]) {
    const halfPsi = ((Math.PI * 6.5e9 * SPACING_M) / C_M_PER_S) * Math.cos((phiDeg * Math.PI) / 180);
    const expectedDb = 20 * Math.log10(Math.abs(Math.sin(8 * halfPsi) / (8 * Math.sin(halfPsi))));
    expect(curve.levelsDb[phiDeg]).toBeCloseTo(expectedDb, 2);
    expect(row[phiDeg]).toBeCloseTo(expectedDb, 2);
  }
});

test('a long feed is named in ps and mm, and its phase is followed over the band', () => {
  const session = sessionAt(byHand({}));
  expect(diagnose(session).sentences.filter((text) => text.includes(' ps '))).toEqual([
    'Element 3’s path is 41 ps longer than element 1’s, about 8.5 mm of PTFE cable.',
  ]);
  const { phasesDeg } = elementsOverBand(bandOf(session), range(151))[2];
  expect(phasesDeg[0] - phasesDeg[150]).toBeCloseTo(360 * 1.5e9 * 41e-12, 0);
});

test('over the air the elements agree at the plan’s frequency, and only their delays are left', () => {
  const session = sessionAt(byHand({}, { alignment: { method: 'over-the-air' } }));
  expect(session.responses.elements[2].phaseDeg).toBeCloseTo(0, 6);
  expect(sessionAt(session, 6.5e9).responses.elements[2].phaseDeg).toBeCloseTo(-360 * 0.7e9 * 41e-12, 2);
});

test('a sweep with coarse steps still gives the true side lobe, and so a verdict', () => {
  const session = sessionAt(byHand({ ideal: true }, { sweep: { stepDeg: 15 }, limits: { sideLobeDb: -12 } }));
  const { verdict, results } = judgeSession({ ...session, status: 'complete' });
  // The first side lobe of eight equal elements.
  expect([verdict, results[0].value]).toEqual(['pass', expect.closeTo(-12.8, 1)]);
});
