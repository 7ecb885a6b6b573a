import { expect, test } from 'vitest';
import { referencePlan } from '../../shared/plan/plan';
import { openTestWindow, START } from '../testing/test-window';

const bench = {
  generators: ['a', 'b', 'c', 'd'].map((resource) => ({ resource, levelDbm: -20 })),
  receiver: { resource: 'r' },
};

test('a wrong field is named, keeps the last good plan, and stops a run', async () => {
  const { state } = await openTestWindow();
  state().setField('array.spacingWavelengths', 0.5);
  state().setField('frequencyHz', Number.NaN);
  expect(state().issues).toEqual([{ field: 'frequencyHz', message: 'must be a number' }]);
  expect(state().plan).toMatchObject({ frequencyHz: 2.45e9, array: { spacingWavelengths: 0.5 } });
  state().show('measure');
  await state().start();
  expect(state().step).toBe('array');
  expect(state().drawable).toBe(false);
  expect(state().messages).toMatchObject([
    { text: 'The plan is not ready.', detail: 'Frequency: must be a number. Put it right in the Array step.' },
  ]);
});

test('one instrument is tested before the others are named or the offsets given', async () => {
  const tested: string[] = [];
  const { state } = await openTestWindow({
    'bench:test': ({ label }) => {
      tested.push(label);
      return [];
    },
  });
  state().editPlan({ alignment: { method: 'offsets', offsetsDeg: [0, 0, 0, 0] } });
  state().chooseBenchKind('real');
  state().setField('bench.generators[1].resource', 'GPIB0::19::INSTR');
  await state().testInstrument('generator 2');
  await state().testInstrument('generator 3');
  expect(tested).toEqual(['generator 2']);
  expect(state().messages.at(-1)?.detail).toMatch(/^Generator 3’s resource/);
});

test('typing a count through a smaller one loses no generator, and new elements get no guessed offsets', async () => {
  const { state } = await openTestWindow();
  const corrections = [0, 1, 2, 3].map((phaseDeg) => ({ gainDb: 0, phaseDeg }));
  state().setDraft(
    referencePlan({ bench, corrections, alignment: { method: 'offsets', offsetsDeg: [0, 10, 20, 30] } }),
  );
  state().setField('array.count', 1);
  expect(state().issues).toEqual([]);
  state().setField('array.count', 5);
  expect(state().draft.bench).toMatchObject({ generators: [...bench.generators, { resource: '', levelDbm: -20 }] });
  expect(state().issues.map(({ field }) => field)).toEqual(['alignment.offsetsDeg[4]', 'bench.generators[4].resource']);
  expect(state().plan.array, 'theory does not wait for the bench').toMatchObject({ count: 5 });
  expect(state().plan.corrections).toBeUndefined();
  expect(state().validPlan()).toBeUndefined();
});

test('an element taken out of a table takes its own generator and offset', async () => {
  const { state } = await openTestWindow();
  const array = { kind: 'custom' as const, elements: [0, 1, 2, 3].map((xM) => ({ xM })) };
  state().setDraft(referencePlan({ array, bench, alignment: { method: 'offsets', offsetsDeg: [0, 10, 20, 30] } }));
  state().removeElement(1);
  expect(state().plan).toMatchObject({
    array: { elements: [{ xM: 0 }, { xM: 2 }, { xM: 3 }] },
    alignment: { offsetsDeg: [0, 20, 30] },
    bench: { generators: [{ resource: 'a' }, { resource: 'c' }, { resource: 'd' }] },
  });
});

test('offsets and corrections from a rehearsal are not carried to a real bench', async () => {
  const { state } = await openTestWindow();
  const corrections = [0, 1, 2, 3].map((phaseDeg) => ({ gainDb: 0, phaseDeg }));
  state().setDraft(referencePlan({ corrections, alignment: { method: 'offsets', offsetsDeg: [0, 10, 20, 30] } }));
  state().switchBench(bench);
  expect(state().draft.corrections).toBeUndefined();
  expect(state().issues.map(({ field }) => field)).toEqual([0, 1, 2, 3].map((n) => `alignment.offsetsDeg[${n}]`));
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
    'app:start': () => ({ ...START, settings: { plan: { version: 9 }, theme: 'dark', view: 'sector' } }),
    'app:remember': ({ settings }) => {
      stored.push(settings);
      return null;
    },
  });
  expect(state()).toMatchObject({ theme: 'dark', view: 'sector', plan: { name: 'Reference array' } });
  expect(stored).toEqual([]);
  state().setField('name', 'Mine');
  expect(stored).toMatchObject([{ plan: { name: 'Mine' } }]);
});
