import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeCoverage } from '../../shared/patterns/describe';
import type { ImportOptions } from '../../shared/patterns/import-options';
import type { Radiating } from '../../shared/patterns/imported';
import { isRadiating } from '../../shared/patterns/kinds';
import { importFile } from './import-file';
import { itemsOf, problemOf } from './testing/files';

interface Expected {
  rows?: number;
  unit?: string;
  /** Text where either the frequency or none would do. */
  frequency_hz?: number | string | null;
  peak?: { value: number; angle?: number; theta?: number; phi?: number };
  spots?: { angle: number; value: number }[];
  curves?: number | Expected[];
  refuse?: string;
  note?: string;
}

const folder = join(__dirname, 'fixtures', 'awkward');
const { files }: { files: { file: string; options?: ImportOptions; expected: Expected }[] } = JSON.parse(
  readFileSync(join(folder, 'expected.json'), 'utf8'),
);

function expectCurve(item: Radiating, { rows, unit, frequency_hz: hz, peak, spots = [], note }: Expected): void {
  expect(item).toMatchObject({ rows, unit: unit ?? item.unit });
  if (typeof hz === 'string') expect([Number.parseFloat(hz), undefined]).toContain(item.frequencyHz);
  else if (hz !== undefined) expect(item.frequencyHz ?? null).toBe(hz);
  if (peak) {
    expect(item.peak.db).toBeCloseTo(peak.value, 3);
    expect(item.peak.atDeg).toEqual(
      peak.angle === undefined ? [peak.theta, peak.phi] : expect.arrayContaining([peak.angle]),
    );
  }
  for (const { angle, value } of spots)
    expect(item.kind === 'table' && item.levelsDb[item.xDeg.indexOf(angle)]).toBe(value);
  if (note) expect(describeCoverage(item)).toContain('one direction');
}

test.each(files.filter(({ file }) => !file.endsWith('.json')))('$file', async ({ file, options, expected }) => {
  const outcome = await importFile(join(folder, file), options);
  if (expected.refuse) return expect(problemOf(outcome)).toContain(expected.refuse);
  const items = itemsOf(outcome).filter(isRadiating);
  const { curves } = expected;
  if (curves) expect(items).toHaveLength(typeof curves === 'number' ? curves : curves.length);
  for (const [i, curve] of (Array.isArray(curves) ? curves : [expected]).entries()) expectCurve(items[i], curve);
});
