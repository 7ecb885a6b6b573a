import { expect, test } from 'vitest';
import { referencePlan } from '../../shared/plan/plan';
import type { Session } from '../../shared/session/session';
import type { Scene } from '../plot/scene';
import { header, openTestWindow, point, START, sessionOf } from '../testing/test-window';

const path = '/runs/a.afsession';
const plan = referencePlan({ name: 'Run A' });
const running = { rf: 'on', unreached: [], activity: { kind: 'measure', paused: false, sessionPath: path } } as const;
const labels = ({ shown }: Scene): string[] => shown.map(({ curve }) => curve.label);

test('records are folded once, however they are batched or repeated', async () => {
  const { emit, sceneWhen } = await openTestWindow();
  emit({ type: 'records', path, from: 0, records: [header(plan), point(0)] });
  emit({ type: 'records', path, from: 1, records: [point(0), point(1)] });
  emit({ type: 'records', path, from: 3, records: [point(2)] });
  await sceneWhen(({ shown }) => expect(shown[1].curve.levelsDbm?.slice(0, 4)).toEqual([-40, -41, -42, null]));
});

test('a reloaded window catches up from the file, and loses no record that arrives meanwhile', async () => {
  let answer: (session: Session) => void = () => {};
  const { state, emit } = await openTestWindow({
    'app:start': () => ({ ...START, state: running }),
    'session:open': () => new Promise((resolve) => (answer = resolve)),
  });
  emit({ type: 'records', path, from: 2, records: [point(1), point(2)] });
  emit({ type: 'records', path, from: 4, records: [point(3)] });
  answer(sessionOf(plan, 0, 1));
  await expect.poll(() => state().current?.session.points.map(({ index }) => index)).toEqual([0, 1, 2, 3]);
  expect(state()).toMatchObject({ step: 'measure', plan: { name: 'Run A' } });
});

test('a gap in the records is filled from the file', async () => {
  const { state, emit } = await openTestWindow({ 'session:open': () => sessionOf(plan, 0, 1, 2) });
  emit({ type: 'records', path, from: 0, records: [header(plan)] });
  emit({ type: 'records', path, from: 3, records: [point(2)] });
  await expect.poll(() => state().current?.session.points.length).toBe(3);
});

test('a session is a labelled overlay for as long as the plan is not its own', async () => {
  const { state, sceneWhen } = await openTestWindow({ 'session:open': () => sessionOf(plan, 0, 1) });
  await state().openSession(path);
  await sceneWhen((scene) => expect(labels(scene)).toEqual(['Theory', 'Measured']));
  state().setField('frequencyHz', 3e9);
  await sceneWhen((scene) => expect(labels(scene)).toEqual(['Theory', 'Measured (Run A, 2.45 GHz)']));
  state().setField('frequencyHz', 2.45e9);
  await sceneWhen((scene) => expect(labels(scene)).toEqual(['Theory', 'Measured']));
});

test('opening a session leaves the bench in use, without the other bench’s offsets, and can be undone', async () => {
  const bench = {
    name: 'Lab 2',
    generators: ['a', 'b', 'c', 'd'].map((resource) => ({ resource })),
    receiver: { resource: 'r' },
  };
  const theirs = referencePlan({ name: 'Theirs', bench, alignment: { method: 'offsets', offsetsDeg: [0, 1, 2, 3] } });
  const { state } = await openTestWindow({ 'session:open': () => sessionOf(theirs, 0) });
  await state().openSession(path);
  expect(state().plan).toMatchObject({ name: 'Theirs', bench: 'virtual', alignment: { method: 'connectors' } });
  const [{ detail, action }] = state().messages;
  expect(detail).toContain('Lab 2');
  action?.run();
  expect(state()).toMatchObject({ current: undefined, plan: { name: 'Reference array' } });
  await state().measureAgain(path);
  expect(state().plan).toMatchObject({ bench: { name: 'Lab 2' }, alignment: { method: 'offsets' } });
});

test('nothing replaces the plan during a run', async () => {
  const { state, emit } = await openTestWindow({ 'session:open': () => sessionOf(referencePlan({ name: 'Other' })) });
  emit({ type: 'records', path, from: 0, records: [header(plan)] });
  emit({ type: 'state', state: running });
  await state().openSession('/runs/b.afsession');
  state().newPlan();
  expect(state()).toMatchObject({ current: { path }, plan: { name: 'Run A' }, messages: [{ tone: 'bad' }] });
});
