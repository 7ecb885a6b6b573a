import { appendFileSync, copyFileSync, linkSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { referencePlan } from '../../shared/plan/plan';
import type { SessionRecord } from '../../shared/session/records';
import { temporaryFolder } from '../testing/machine';
import { listSessions } from './library';
import { readSession } from './read-session';
import { SessionWriter } from './session-writer';

const time = '2026-01-02T03:04:05.000Z';
const point = (index: number): SessionRecord => ({
  type: 'reading',
  time,
  role: 'point',
  index,
  powerDbm: -40 - index,
  phasesDeg: [0],
});
const contents = { plan: referencePlan(), imports: [] };

async function sessionOf(points: number, path = join(temporaryFolder(), 'a.afsession')) {
  const writer = await SessionWriter.create(path, contents);
  for (let index = 0; index < points; index++) writer.append(point(index));
  await writer.close();
  return path;
}

test('a listener hears of each record once, and only when it is in the file', async () => {
  const path = join(temporaryFolder(), 'a.afsession');
  const heard: [number, number][] = [];
  const writer = await SessionWriter.create(path, contents, (from, records) => {
    expect(readFileSync(path, 'utf8').split('\n').length).toBeGreaterThan(from + records.length);
    heard.push([from, records.length]);
  });
  writer.append(point(0));
  writer.append(point(1));
  await writer.close();
  expect(heard).toEqual([
    [0, 1],
    [1, 2],
  ]);
});

test('an existing file is never overwritten', async () => {
  const path = await sessionOf(2);
  await expect(SessionWriter.create(path, contents)).rejects.toThrow('already exists');
  expect((await readSession(path)).points).toHaveLength(2);
});

test('a file cut at any byte of its last line opens, and carries on cleanly', async () => {
  const path = await sessionOf(3);
  const whole = readFileSync(path);
  for (const cut of [1, 2, 30, JSON.stringify(point(2)).length]) {
    writeFileSync(path, whole.subarray(0, -cut));
    const kept = cut === 1 ? [0, 1, 2] : [0, 1];
    expect((await readSession(path)).points.map(({ index }) => index)).toEqual(kept);
    const writer = await SessionWriter.reopen(path);
    writer.append(point(9));
    await writer.close();
    expect((await readSession(path)).points.map(({ index }) => index)).toEqual([...kept, 9]);
  }
});

test('two runs cannot write one file, under any name', async () => {
  const path = await sessionOf(1);
  linkSync(path, `${path}.link`);
  const writer = await SessionWriter.reopen(path);
  await expect(SessionWriter.reopen(`${path}.link`)).rejects.toThrow('another run is writing it');
  appendFileSync(path, '\n');
  expect(() => writer.append(point(1))).toThrow('changed by another program');
  await writer.close();
  await (await SessionWriter.reopen(path)).close();
});

test.each([
  ['damaged at line 3', (text: string) => text.replace('"index":1', '"index":')],
  ['damaged at line 2: powerDbm', (text: string) => text.replace('-40', '"loud"')],
  ['version 2 session, from a newer release', (text: string) => text.replace('"version":1', '"version":2')],
  ['not an Array Factor Lab session: it is empty', () => ''],
  ['not an Array Factor Lab session', () => 'angle,level\n0,1\n'],
])('a file that is %s is explained, left untouched, and hides no others', async (message, spoil) => {
  const folder = temporaryFolder();
  const path = await sessionOf(3, join(folder, 'bad.afsession'));
  copyFileSync(path, join(folder, 'good.afsession'));
  const spoilt = spoil(readFileSync(path, 'utf8'));
  writeFileSync(path, spoilt);
  await expect(SessionWriter.reopen(path)).rejects.toThrow(message);
  expect(await listSessions(folder)).toMatchObject([
    { fileName: 'good.afsession', ok: true, session: { status: 'unfinished', array: 'Line of 4, 1 λ apart' } },
    { fileName: 'bad.afsession', ok: false, problem: { problem: expect.stringContaining(message) } },
  ]);
  expect(readFileSync(path, 'utf8')).toBe(spoilt);
});

test('the list shows the latest name, even of a run that went on and crashed', async () => {
  const folder = temporaryFolder();
  const writer = await SessionWriter.reopen(await sessionOf(1, join(folder, 'a.afsession')));
  const label = { name: '<b>"Ω"</b>', operator: '', notes: 'two\nlines' };
  writer.appendStatus({ status: 'stopped', label });
  expect(await listSessions(folder)).toMatchObject([{ session: { label, status: 'stopped' } }]);
  writer.appendStatus({ status: 'unfinished' });
  writer.append(point(1));
  await writer.close();
  expect(await listSessions(folder)).toMatchObject([{ session: { label, status: 'unfinished' } }]);
});
