import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import type { Direction } from '../../../shared/array/geometry';
import { fold } from '../../../shared/patterns/grid-sampler';
import type { ImportOptions, ImportOutcome, ImportQuestion } from '../../../shared/patterns/import-options';
import { type Imported, importedSchema, type Radiating } from '../../../shared/patterns/imported';
import { isRadiating } from '../../../shared/patterns/kinds';
import { placedSampler, sampleAll } from '../../../shared/patterns/placement';
import type { Field } from '../../../shared/patterns/testing/model';
import { importFile } from '../import-file';

export function itemsOf(outcome: ImportOutcome): Imported[] {
  if (outcome.status !== 'imported') throw new Error(`Not imported: ${JSON.stringify(outcome)}`);
  return outcome.items.map((item) => importedSchema.parse(item));
}

export function problemOf(outcome: ImportOutcome): string {
  if (outcome.status !== 'refused') throw new Error(`${outcome.fileName} was not refused, but is ${outcome.status}.`);
  return outcome.problem.problem;
}

export function questionOf(outcome: ImportOutcome): ImportQuestion {
  if (outcome.status !== 'question')
    throw new Error(`${outcome.fileName} raised no question, but is ${outcome.status}.`);
  return outcome.question;
}

/** A folder for one test file's inputs, removed after its tests. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'aflab-import-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name: string, content: string | Uint8Array): string => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const read = (content: string | Uint8Array, options: ImportOptions = {}, name = 'file.txt'): Promise<ImportOutcome> =>
    importFile(write(name, content), options);
  const curves = async (...args: Parameters<typeof read>): Promise<Radiating[]> =>
    itemsOf(await read(...args)).filter(isRadiating);
  return { folder, write, read, curves };
}

/** Re and Im of both components. A table with no plane of its own lies at θ = 90°. */
export const fieldAt = (item: Radiating, thetaDeg: number, phiDeg: number): number[] => [
  ...sampleAll(placedSampler(item, { cut: 'azimuth', thetaDeg: 90, phiDeg: 0 }), [{ thetaDeg, phiDeg }]),
];

export const levelAt = (item: Radiating, thetaDeg: number, phiDeg: number): number =>
  20 * Math.log10(Math.hypot(...fieldAt(item, thetaDeg, phiDeg)));

export function expectField(item: Radiating, field: Field, directions: readonly Direction[], digits = 2): void {
  for (const { thetaDeg, phiDeg } of directions.map(fold)) {
    expect(fieldAt(item, thetaDeg, phiDeg)).toEqual(
      field(thetaDeg, phiDeg).map((part) => expect.closeTo(part, digits)),
    );
  }
}
