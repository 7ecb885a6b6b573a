import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isCentredCut } from '../../shared/patterns/broadside';
import type { Radiating } from '../../shared/patterns/imported';
import { isRadiating } from '../../shared/patterns/kinds';
import { simulationCurves } from '../../shared/patterns/simulation';
import { errorSignalDb, rad, steps } from '../../shared/patterns/testing/model';
import { referencePlan } from '../../shared/plan/plan';
import { haveSamples, outsidePath } from '../testing/samples';
import { importFile } from './import-file';
import { inspectFile } from './inspect';
import { fieldAt, itemsOf, levelAt, problemOf } from './testing/files';

/** One pattern of expected.json: a whole file, or one of its blocks or curves. */
interface Entry {
  format: string;
  unit?: string;
  angle_unit?: string;
  rows: number;
  frequency_hz?: number | null;
  frequency_hz_from_name?: number;
  theta?: unknown;
  peak: Record<string, number>;
  spots: (Record<string, number> & { e_theta?: number[]; e_phi?: number[]; position?: number[]; file?: string })[];
  blocks?: Entry[];
  curves?: Entry[];
  ports?: number;
  points?: number;
  first_hz?: number;
  last_hz?: number;
  reference_ohm?: number[];
}

const REFUSALS: Record<string, RegExp> = {
  'cst-1d/s11_parameter_sweep_4_curves.txt': /CST 1-D curve .* against frequency/,
  'cst-1d/gain_vs_frequency.txt': /CST 1-D curve .* against frequency/,
  'cst-1d/old_style_2_curves.txt': /CST 1-D curve .* against frequency/,
  'hfss/phase_vs_frequency_quoted.csv': /HFSS report .* against frequency/,
  'measured/array4_aborted_header_only.csv': /no data rows/,
};

const path = (name: string): string => outsidePath('samples', name);
const radiating = async (name: string): Promise<Radiating[]> =>
  itemsOf(await importFile(path(name))).filter(isRadiating);
const listed: Record<string, Entry> = haveSamples ? JSON.parse(readFileSync(path('expected.json'), 'utf8')).files : {};
const entries = Object.entries(listed).filter(([name]) => !(name in REFUSALS));
const ofFormat = (...formats: string[]): [string, Entry][] =>
  entries.filter(([, { format }]) => formats.includes(format));

const toDb = (value: number, unit = ''): number =>
  unit.startsWith('dB') ? value : (unit.includes('power') ? 10 : 20) * Math.log10(value);

function directionOf(spot: Record<string, number>, entry: Entry): [number, number] {
  if ('m' in spot) return [90, spot.m * 5.625];
  if ('angle' in spot) return [90, entry.angle_unit === 'rad' ? spot.angle / rad(1) : spot.angle];
  if (!('elevation' in spot)) return [spot.theta ?? entry.theta, spot.phi];
  const [elevation, azimuth] = [rad(spot.elevation), rad(spot.azimuth)];
  const [x, y, z] = [
    Math.cos(elevation) * Math.sin(azimuth),
    Math.sin(elevation),
    Math.cos(elevation) * Math.cos(azimuth),
  ];
  return [Math.acos(z) / rad(1), Math.atan2(y, x) / rad(1)];
}

/** The level of a spot. In a CST table of fields the total column is not the power sum, so the components count. */
function spotDb(spot: Record<string, number>, unit?: string): number {
  const sizes = Object.keys(spot)
    .filter((key) => key.endsWith('_abs'))
    .map((key) => spot[key]);
  if (unit?.startsWith('V') && sizes.length > 0) return toDb(Math.hypot(...sizes));
  return toDb('re' in spot ? Math.hypot(spot.re, spot.im) : spot.value, unit);
}

describe.skipIf(!haveSamples)('real files', () => {
  test.each(Object.entries(REFUSALS))('%s is refused by name', async (name, message) => {
    expect(problemOf(await importFile(path(name)))).toMatch(message);
  });

  test.each(entries.filter(([, entry]) => entry.peak ?? entry.blocks ?? entry.curves))(
    '%s gives its values',
    async (name, file) => {
      const items = await radiating(name);
      const patterns = (file.blocks ?? file.curves ?? [file]).map((part) => ({ ...file, ...part }));
      const [first] = patterns;
      expect(await inspectFile(path(name))).toMatchObject({
        format: file.format,
        rows: first.rows,
        peakDb: expect.closeTo(toDb(first.peak.value, first.unit), 4),
      });
      for (const [i, entry] of patterns.entries()) {
        const { peak, unit, spots } = entry;
        const item = items[peak.element ?? i];
        const frequencyHz = entry.frequency_hz ?? entry.frequency_hz_from_name;
        if (frequencyHz) expect(item.frequencyHz).toBe(frequencyHz);
        expect([item.rows, item.peak.db]).toEqual([entry.rows, expect.closeTo(toDb(peak.value, unit), 4)]);
        if ('gain_dbi' in peak) {
          const [directivityDbi, gainDbi, realizedGainDbi] = [
            peak.directivity_dbi,
            peak.gain_dbi,
            peak.realized_gain_dbi,
          ].map((dbi) => expect.closeTo(dbi, 2));
          expect(item).toHaveProperty('peakGains', { directivityDbi, gainDbi, realizedGainDbi });
        }
        // Readings at one angle are averaged: a phase sweep has four, which differ by a few decibels.
        const toleranceDb = 'm' in peak ? 3 : 0.02;
        for (const spot of 'element' in peak ? spots : [peak, ...spots]) {
          const levelDb = levelAt(items[spot.element ?? i], ...directionOf(spot, entry));
          expect(Math.abs(levelDb - spotDb(spot, unit))).toBeLessThan(toleranceDb);
        }
        for (const spot of unit === 'V' ? spots.filter(({ e_theta }) => e_theta) : []) {
          const parts = [...(spot.e_theta ?? []), ...(spot.e_phi ?? [])];
          expect(fieldAt(item, spot.theta, spot.phi)).toEqual(parts.map((part) => expect.closeTo(part, 4)));
        }
      }
    },
  );

  test('the MSI file gives both cuts below its stated gain', async () => {
    const items = await radiating('msi/vendor_791MHz.msi');
    expect(items).toMatchObject(
      [0, 2].map((atDeg) => ({ frequencyHz: 791e6, rows: 360, peak: { db: 5.25, atDeg: [atDeg] } })),
    );
    // 49° round, and 49° below the horizon.
    expect([levelAt(items[0], 90, 49), levelAt(items[1], 139, 0)]).toEqual(
      [3.26, 1.75].map((lossDb) => expect.closeTo(5.25 - lossDb, 4)),
    );
  });

  test.each([
    ['meas_0.0_deg.csv', [0, 0]],
    ['meas_31.5_deg.csv', [29.6, 29.9]],
  ])('%s gives an electronic sweep and a turntable cut, with beams at %j', async (name, beamsDeg) => {
    const tables = (await radiating(`sweep-and-turntable/${name}`)).filter((item) => item.kind === 'table');
    expect(tables.map(({ rows }) => rows)).toEqual([121, 161]);
    const centresDeg = tables.map(({ xDeg, levelsDb, peak }) => {
      const halfDb = peak.db - 3;
      const crossing = (inside: number, outside: number): number =>
        xDeg[inside] +
        ((xDeg[outside] - xDeg[inside]) * (levelsDb[inside] - halfDb)) / (levelsDb[inside] - levelsDb[outside]);
      const [first, last] = [levelsDb.findIndex((db) => db > halfDb), levelsDb.findLastIndex((db) => db > halfDb)];
      return (crossing(first, first - 1) + crossing(last, last + 1)) / 2;
    });
    expect(centresDeg).toEqual(beamsDeg.map((angleDeg) => expect.closeTo(angleDeg, 0.5)));
  });

  test('the electronic sweep, placed on broadside, is about −37 dB from theory', async () => {
    const [sweep] = (await radiating('sweep-and-turntable/meas_0.0_deg.csv')).filter(isCentredCut);
    const plan = referencePlan({ frequencyHz: 10.18e9, array: { kind: 'linear', count: 8, spacingM: 0.014 } });
    const { curves } = simulationCurves(plan, [{ ...sweep, fromBroadside: true }], steps(10, 170, 1));
    const halfStepRad = (phiDeg: number): number => ((Math.PI * 0.014 * 10.18e9) / 299_792_458) * Math.cos(rad(phiDeg));
    const theory = (phiDeg: number): number =>
      Math.abs(Math.sin(8 * halfStepRad(phiDeg)) / (8 * Math.sin(halfStepRad(phiDeg))));
    expect(errorSignalDb(curves[0], theory)).toBeCloseTo(-37, -0.3);
  });

  test.each(ofFormat('touchstone'))('%s gives its network', async (name, entry) => {
    const { ports, points, first_hz: firstHz, last_hz: lastHz, reference_ohm: referenceOhm } = entry;
    expect(await inspectFile(path(name))).toMatchObject({
      format: 'touchstone',
      ports,
      points,
      firstHz,
      lastHz,
      referenceOhm,
    });
    const [network] = itemsOf(await importFile(path(name))).filter((item) => item.kind === 'network');
    for (const { point, i, j, re, im } of entry.spots) {
      const at = 2 * ((point * network.ports + i - 1) * network.ports + j - 1);
      expect([network.s[at], network.s[at + 1]]).toEqual([expect.closeTo(re, 6), expect.closeTo(im, 6)]);
    }
  });

  test.each(ofFormat('hfss-ffd-index'))('%s gives its positions', async (name, { rows, spots }) => {
    const [{ elements }] = itemsOf(await importFile(path(name))).filter((item) => item.kind === 'positions');
    expect(elements).toHaveLength(rows);
    for (const { row, file, position } of spots) {
      expect(elements[row]).toEqual({ fileStem: file, positionM: position?.map((part) => expect.closeTo(part, 9)) });
    }
  });

  const waveguides = Object.keys(listed).filter((name) => name.startsWith('cst-farfield/wg_'));

  test.each(waveguides)('%s overlays the same antenna’s far-field source, in any cut', async (name) => {
    const imports = [...(await radiating('cst-ffs/wg_6_frequencies.ffs')), ...(await radiating(name))];
    const cuts = [
      { thetaDeg: 90 },
      { thetaDeg: 33 },
      { cut: 'elevation', phiDeg: 0 },
      { cut: 'elevation', phiDeg: 127 },
    ] as const;
    for (const sweep of cuts) {
      const { curves, warnings } = simulationCurves(
        referencePlan({ frequencyHz: 1e9, sweep }),
        imports,
        steps(-180, 179, 1),
      );
      expect(warnings).toEqual([]);
      expect(errorSignalDb(curves[1], (_, i) => 10 ** ((curves[0].levelsDb[i] ?? Number.NaN) / 20))).toBeLessThan(-55);
    }
  });

  test.each(waveguides.filter((name) => name.includes('epattern')))(
    '%s folds onto the source’s complex field',
    async (name) => {
      const [[source], [item]] = [await radiating('cst-ffs/wg_6_frequencies.ffs'), await radiating(name)];
      for (const [theta, phi] of [
        [0, 200],
        [20, 25],
        [70, 250],
        [140, 300],
        [180, 10],
      ]) {
        expect(fieldAt(item, theta, phi)).toEqual(fieldAt(source, theta, phi).map((part) => expect.closeTo(part, 1)));
      }
    },
  );

  test('three bow-tie ports fit their real positions, and not others', async () => {
    const files = await Promise.all(
      [10, 2, 6].map((port) => radiating(`cst-ffs/bowtie-array/farfield_source_(f=5)_[${port}].ffs`)),
    );
    const warningsFor = (spacingM: number): string[] =>
      simulationCurves(
        referencePlan({ frequencyHz: 5e9, array: { kind: 'linear', count: 3, spacingM }, horn: { thetaDeg: 0 } }),
        files.flat(),
        steps(0, 180, 1),
      ).warnings;
    expect(warningsFor(0.0405)).toEqual([]);
    expect(warningsFor(0.08)).toEqual([expect.stringContaining('do not fit')]);
  });
});
