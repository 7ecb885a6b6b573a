import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assetPath } from '../../src-main/support/paths';
import { openTestWindow } from '../testing/test-window';
import { selectImports } from './imports-slice';

const port = (n: number) => assetPath('reference-array', `farfield (f=2.45) [${n}].txt`);

test('the example is drawn for its own array only, and until there are other files', async () => {
  const { state } = await openTestWindow();
  await expect.poll(() => selectImports(state()).length, { timeout: 30_000 }).toBe(5);
  const { example } = state();
  state().editPlan({ taper: { kind: 'hamming' } });
  expect(selectImports(state())).toBe(example);
  state().setField('array.spacingWavelengths', 0.99);
  expect(selectImports(state())).toEqual([]);
  state().setField('array.spacingWavelengths', 1);
  await state().importPaths([port(1)]);
  await state().importPaths([port(1)]);
  expect(selectImports(state()).map(({ path }) => path)).toEqual([port(1)]);
  expect(JSON.stringify(selectImports(state())).length, 'the data stays in the main process').toBeLessThan(2000);
});

test('a saved plan lists one file per element in port order, unless that would not give the same curves', async () => {
  const { state, dataFolder } = await openTestWindow();
  const listed = async () => {
    await state().savePlan();
    const { simulation } = JSON.parse(readFileSync(`${dataFolder}/Reference array.json`, 'utf8'));
    return simulation?.map((path: string) => path.at(-6)).join();
  };
  await state().importPaths([3, 1, 4].map(port));
  expect(await listed()).toBeUndefined();
  await state().importPaths([port(2)]);
  expect(await listed()).toBe('1,2,3,4');
  await state().correctImports([state().imports[3].id], { mirror: true });
  expect(state().imports[3].values.mirror).toBe(true);
  expect(await listed()).toBeUndefined();
  expect(state().messages.at(-1)?.text).toContain('without the imported files');
});

test('an answer serves the like files that are waiting, and those of the next launch', async () => {
  const first = await openTestWindow();
  const [a, b, other] = ['angle,power', 'angle,power', 'angle,reading'].map((header, i) => {
    writeFileSync(`${first.dataFolder}/${i}.csv`, `${header}\n0,1\n10,100\n20,1\n`);
    return `${first.dataFolder}/${i}.csv`;
  });
  const peaks = ({ state }: typeof first) =>
    state().imports.map(({ facts }) => facts.find(({ label }) => label === 'Peak')?.value);
  await first.state().importPaths([a, b]);
  const [open] = first.state().openImports.filter((each) => each.status === 'question');
  await first.state().answerImport(open, { levelUnit: 'power' });
  expect([peaks(first), first.state().openImports]).toEqual([['20.00 dB at 10°', '20.00 dB at 10°'], []]);

  await expect
    .poll(async () => (await first.state().request('app:start', {}))?.settings)
    .toHaveProperty('importAnswers');
  const next = await openTestWindow({}, first);
  await expect.poll(() => next.state().imports.length, { timeout: 30_000 }).toBeGreaterThan(0);
  next.state().removeImports(next.state().imports.map(({ id }) => id));
  await next.state().importPaths([b, other]);
  expect([peaks(next), next.state().openImports]).toMatchObject([['20.00 dB at 10°'], [{ path: other }]]);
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
