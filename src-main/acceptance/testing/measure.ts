import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Cabling } from '../../../shared/bench/cabling';
import type { RunEnd } from '../../../shared/contract/state';
import type { GeneratorBench } from '../../../shared/plan/bench-schema';
import type { Plan } from '../../../shared/plan/schema';
import { readingCurves } from '../../../shared/session/curves';
import type { Desktop } from '../../lab/desktop';
import { createLab } from '../../lab/lab';
import { readSession } from '../../sessions/read-session';

const desktop = { keepAwake: () => () => {}, noteRecent: () => {} } as unknown as Desktop;

/** A whole run through the lab and the real drivers, read back from its file. Throws what interrupted it. */
export async function measureOn(chamber: { bench: GeneratorBench; connect(cabling: Cabling): void }, plan: Plan) {
  const dataFolder = mkdtempSync(join(tmpdir(), 'aflab-run-'));
  try {
    const lab = createLab({ dataFolder, name: 'test', desktop });
    const ended = new Promise<RunEnd>((resolve) =>
      lab.subscribe((event) => {
        if (event.type === 'run-ended') resolve(event);
        if (event.type !== 'state' || !event.state.activity?.prompt) return;
        chamber.connect(event.state.activity.prompt.cabling);
        void lab.call('run:answer', {});
      }),
    );
    await lab.call('run:start', { plan, bench: chamber.bench, imports: [] });
    const { problem, path } = await ended;
    if (problem) throw new Error(problem.problem);
    const session = await readSession(String(path));
    return { session, curve: readingCurves(session)[0] };
  } finally {
    rmSync(dataFolder, { recursive: true });
  }
}
