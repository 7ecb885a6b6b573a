import { expect, test } from 'vitest';
import type { ImportOutcome } from '../../shared/patterns/import-options';
import type { ImportedTable } from '../../shared/patterns/imported';
import { openTestWindow, type Script } from '../testing/test-window';
import { selectImports } from './selectors';

const portFile = (id: string, port: number): ImportedTable => ({
  kind: 'table',
  id,
  fileId: id,
  name: id,
  fileName: id,
  format: 'hfss-csv',
  assumptions: [],
  role: 'port',
  port,
  set: 'one',
  positionPhase: 'absent',
  quantity: 'gain',
  unit: 'dBi',
  rows: 2,
  peak: { db: 0, atDeg: [0] },
  rotateDeg: 0,
  mirror: false,
  axis: 'angle',
  xDeg: Float64Array.of(0, 180),
  levelsDb: Float32Array.of(0, 0),
  phasesDeg: Float32Array.of(0, 0),
});

const importsPorts: Script['import:paths'] = ({ paths }) =>
  paths.map(
    (path): ImportOutcome => ({
      path,
      fileName: path,
      status: 'imported',
      items: [portFile(path, Number(path.at(-1)))],
    }),
  );

test('the example is drawn for its own array only, and until there are other files', async () => {
  const example = [portFile('example:port 1', 1)];
  const { state } = await openTestWindow({ 'import:example': () => example, 'import:paths': importsPorts });
  await expect.poll(() => selectImports(state())).toBe(example);
  state().editPlan({ taper: { kind: 'hamming' } });
  expect(selectImports(state())).toBe(example);
  state().setField('array.spacingWavelengths', 0.99);
  expect(selectImports(state())).toEqual([]);
  state().setField('array.spacingWavelengths', 1);
  await state().importPaths(['p1']);
  await state().importPaths(['p1']);
  expect(selectImports(state()).map(({ id }) => id)).toEqual(['p1']);
});

test('a saved plan lists one file per element in port order, unless that would not give the same curves', async () => {
  const listed: unknown[] = [];
  const { state } = await openTestWindow({
    'import:paths': importsPorts,
    'plan:save': ({ plan }) => {
      listed.push(plan.simulation);
      return { savedTo: 'plan.json' };
    },
  });
  await state().importPaths(['p3', 'p1', 'p4']);
  await state().savePlan();
  await state().importPaths(['p2']);
  await state().savePlan();
  state().correctImports(['p2'], { mirror: true });
  await state().savePlan();
  expect(listed).toEqual([undefined, ['p1', 'p2', 'p3', 'p4'], undefined]);
  expect(state().messages.at(-1)?.text).toContain('without the imported files');
});

test('a refusal stays until other files are imported', async () => {
  const problem = { problem: 'It is no pattern.', remedy: '' };
  const { state } = await openTestWindow({
    'import:paths': ({ paths }) => paths.map((path) => ({ path, fileName: path, status: 'refused', problem })),
  });
  await state().importPaths(['a', 'b']);
  expect(state().openImports.map(({ path }) => path)).toEqual(['a', 'b']);
  await state().importPaths(['c']);
  expect(state().openImports.map(({ path }) => path)).toEqual(['c']);
});
