import type { Manual } from '../../shared/manual';
import type { BenchKind } from '../plan/bench-drafts';
import type { Step } from '../store/steps';

/** A page of the manual, and the id of a heading on it. */
export interface Topic {
  readonly page: string;
  readonly anchor?: string;
}

export const CONTENTS: Topic = { page: 'index' };
const TOUR = 'first-measurement';

const GUIDES: Readonly<Record<BenchKind, string>> = {
  generators: 'with-generators',
  network: 'with-a-network-analyzer',
  beamformer: 'with-a-beamformer',
  files: 'with-a-network-analyzer',
};

/** These differ from bench to bench, so the tour, which uses generators, would mislead. */
const BENCH_STEPS: readonly Step[] = ['bench', 'check', 'align', 'measure'];

/** The heading that names the step, in the bench's guide or else in the tour. */
export function topicOf(manual: Manual, kind: BenchKind, step: Step): Topic {
  const heading = new RegExp(`<h[23] id="((?:\\d+-)?(?:the-)?${step}(?:-[^"]*)?)"`);
  const within = (page: string): Topic | undefined => {
    const anchor = heading.exec(manual[page]?.html ?? '')?.[1];
    return anchor ? { page, anchor } : undefined;
  };
  const page = GUIDES[kind];
  return within(page) ?? (BENCH_STEPS.includes(step) ? { page } : (within(TOUR) ?? { page: TOUR }));
}

/** Where a link on the page `from` leads: `plans.md#sweep`, `plans.md` or `#sweep`. */
export function linkTarget(href: string, from: Topic): Topic {
  const [file, anchor] = decodeURIComponent(href).split('#');
  return { page: file.replace(/\.md$/, '') || from.page, anchor };
}
