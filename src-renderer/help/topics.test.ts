import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Manual } from '../../shared/manual';
import { builtPath } from '../../src-main/support/paths';
import { BENCH_KINDS } from '../plan/bench-drafts';
import { STEPS } from '../store/steps';
import { linkTarget, topicOf } from './topics';

const manual: Manual = JSON.parse(readFileSync(builtPath('renderer', 'manual.json'), 'utf8'));

test.each(BENCH_KINDS)('with %s, Help has a page for every step, and a heading for the common ones', (kind) => {
  for (const step of STEPS) expect(Object.keys(manual)).toContain(topicOf(manual, kind, step).page);
  for (const step of ['array', 'simulation', 'compare', 'library'] as const)
    expect(topicOf(manual, kind, step).anchor).toContain(step);
});

test('a link leads to another page, or within its own', () => {
  const from = { page: 'plans' };
  expect(linkTarget('method.md#fast-mode', from)).toEqual({ page: 'method', anchor: 'fast-mode' });
  expect(linkTarget('#sweep', from)).toEqual({ page: 'plans', anchor: 'sweep' });
});
