import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { referencePlan } from '../../shared/plan/plan';
import { openLab } from '../../src-main/lab/testing/test-lab';
import { packageRoot } from '../../src-main/support/paths';
import { temporaryFolder } from '../../src-main/testing/machine';
import { openTestWindow } from '../testing/test-window';

import { selectBench, selectDrawable, selectIssues, selectPlan } from './plan-slice';

const bench = {
  generators: ['a', 'b', 'c', 'd'].map((resource) => ({ resource, levelDbm: -20 })),
  receiver: { resource: 'r' },
};

test('a wrong field is named, keeps the last good plan, and stops a run', async () => {
  const { state } = await openTestWindow();
  state().setField('array.spacingWavelengths', 0.5);
  await expect.poll(() => state().modelsBusy, { timeout: 30_000 }).toBe(false);
  state().setField('frequencyHz', Number.NaN);
  expect(selectIssues(state())).toEqual([{ field: 'frequencyHz', message: 'must be a number' }]);
  expect(selectPlan(state())).toMatchObject({ frequencyHz: 2.45e9, array: { spacingWavelengths: 0.5 } });
  state().show('measure');
  await state().start();
  expect(state().step).toBe('array');
  expect(selectDrawable(state())).toBeUndefined();
  expect(state().messages).toMatchObject([
    { text: 'The plan is not ready.', detail: 'Frequency: must be a number. Put it right in the Array step.' },
  ]);
});

test('one instrument is tested before the others are named or the offsets given', async () => {
  const tested: unknown[] = [];
  const { state } = await openTestWindow({
    'bench:test': ({ id }) => {
      tested.push(id);
      return [];
    },
  });
  state().editPlan({ alignment: { method: 'offsets', offsetsDeg: [0, 0, 0, 0] } });
  state().chooseBench('generators', 'real');
  state().setField('bench.generators[1].resource', 'GPIB0::19::INSTR');
  await state().testInstrument(2);
  await state().testInstrument(3);
  expect(tested).toEqual([2]);
  expect(state().messages.at(-1)?.detail).toMatch(/^Generator 3’s resource/);
});

test('typing a count through a smaller one loses no generator, and new elements get no guessed offsets', async () => {
  const { state } = await openTestWindow();
  const corrections = [0, 1, 2, 3].map((phaseDeg) => ({ gainDb: 0, phaseDeg }));
  state().setBench(bench);
  state().editPlan(referencePlan({ corrections, alignment: { method: 'offsets', offsetsDeg: [0, 10, 20, 30] } }));
  state().setField('array.count', 1);
  expect(selectIssues(state())).toEqual([]);
  state().setField('array.count', 5);
  expect(selectBench(state())).toMatchObject({ generators: [...bench.generators, { resource: '', levelDbm: -20 }] });
  expect(selectIssues(state()).map(({ field }) => field)).toEqual([
    'alignment.offsetsDeg[4]',
    'bench.generators[4].resource',
  ]);
  expect(selectPlan(state()).array, 'theory does not wait for the bench').toMatchObject({ count: 5 });
  expect(selectPlan(state()).corrections).toBeUndefined();
  expect(state().validSetup()).toBeUndefined();
});

test('an element taken out of a table takes its own generator and offset', async () => {
  const { state } = await openTestWindow();
  const array = { kind: 'custom' as const, elements: [0, 1, 2, 3].map((xM) => ({ xM })) };
  state().setBench(bench);
  state().editPlan(referencePlan({ array, alignment: { method: 'offsets', offsetsDeg: [0, 10, 20, 30] } }));
  state().removeElement(1);
  expect(selectPlan(state())).toMatchObject({
    array: { elements: [{ xM: 0 }, { xM: 2 }, { xM: 3 }] },
    alignment: { offsetsDeg: [0, 20, 30] },
  });
  expect(selectBench(state())).toMatchObject({ generators: [{ resource: 'a' }, { resource: 'c' }, { resource: 'd' }] });
});

test('offsets and corrections from a rehearsal are not carried to a real bench', async () => {
  const { state } = await openTestWindow();
  const corrections = [0, 1, 2, 3].map((phaseDeg) => ({ gainDb: 0, phaseDeg }));
  state().editPlan(referencePlan({ corrections, alignment: { method: 'offsets', offsetsDeg: [0, 10, 20, 30] } }));
  state().switchBench(bench);
  expect(state().draft.corrections).toBeUndefined();
  expect(selectIssues(state()).map(({ field }) => field)).toEqual(
    [0, 1, 2, 3].map((n) => `alignment.offsetsDeg[${n}]`),
  );
});

test('a check is forgotten when the array changes, but not when the name does', async () => {
  const report = { checks: [], elementLevelsDbm: [], reversed: [] };
  const { state } = await openTestWindow({ 'run:check': () => report });
  await state().runCheck();
  state().setField('name', 'Another');
  expect(state().check).toBe(report);
  state().setField('frequencyHz', 3e9);
  expect(state().check).toBeUndefined();
});

test('settings come back, and one that is damaged costs no other', async () => {
  const stored: object[] = [];
  const { state } = await openTestWindow({
    'app:start': () => ({
      version: '',
      libraryFolder: '',
      settings: { plan: { version: 9 }, theme: 'dark', view: 'sector' },
    }),
    'app:remember': ({ settings }) => {
      stored.push(settings);
      return null;
    },
  });
  expect(state()).toMatchObject({ theme: 'dark', view: 'sector', draft: { name: 'Reference array' } });
  expect(stored).toEqual([]);
  state().setField('name', 'Mine');
  expect(stored).toMatchObject([{ plan: { name: 'Mine' } }]);
});

test('the settings of version 1 come back, and their bench outlives the next change of plan', async () => {
  const dataFolder = temporaryFolder();
  cpSync(join(packageRoot, 'src-main/sessions/fixtures/v1/data'), dataFolder, { recursive: true });
  const first = await openTestWindow({}, openLab(dataFolder));
  expect(first.state()).toMatchObject({ theme: 'dark', view: 'sector', rangeDb: 30, draft: { name: 'Stopped' } });
  first.state().setField('name', 'Changed');
  await first.lab.shutdown();
  const { state } = await openTestWindow({}, openLab(dataFolder));
  expect([state().draft, selectBench(state())]).toMatchObject([
    { name: 'Changed' },
    { name: 'Rack 1', levelLimitDbm: -5 },
  ]);
});

test('another array loses the reference array’s name, but never the user’s own', async () => {
  const { state } = await openTestWindow();
  state().setField('sweep.stepDeg', 2);
  expect(state().draft.name).toBe('Reference array');
  state().setField('array.count', 8);
  expect(state().draft.name).toBe('Unnamed array');
  state().setField('array.count', 4);
  state().setField('name', 'Panel A');
  state().setField('frequencyHz', 5.8e9);
  expect(state().draft.name).toBe('Panel A');
});
