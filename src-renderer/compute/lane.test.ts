import { expect, test } from 'vitest';
import type { Imported } from '../../shared/patterns/imported';
import { referencePlan } from '../../shared/plan/plan';
import type { JobMessage } from './answer';
import { Lane } from './lane';

test('of the jobs that wait under one key only the latest runs, and unchanged imports are sent once', async () => {
  const sent: JobMessage[] = [];
  const lane = new Lane(async (message) => ({ ok: true, value: sent.push(message) }));
  const imports: Imported[] = [];
  const run = (key: string, id: string): Promise<unknown> =>
    lane.run(key, 'network', { plan: referencePlan(), id }, imports);
  const outcomes = await Promise.all([run('a', 'first'), run('a', 'second'), run('b', 'other'), run('a', 'third')]);
  expect(outcomes[1]).toBeUndefined();
  expect(sent).toMatchObject([
    { input: { id: 'first' }, imports },
    { input: { id: 'third' }, imports: undefined },
    { input: { id: 'other' }, imports: undefined },
  ]);
});
