import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Cabling } from '../../../shared/bench/cabling';
import type { BenchConfig } from '../../../shared/plan/bench-schema';
import type { Plan } from '../../../shared/plan/schema';
import { readingCurves } from '../../../shared/session/curves';
import { openBench } from '../../instruments/open-bench';
import type { Surroundings } from '../../measurement/context';
import type { EarlierAlignment } from '../../measurement/prepare';
import { type LiveBench, runSession } from '../../measurement/run';
import { readSession } from '../../sessions/read-session';
import { SessionWriter } from '../../sessions/session-writer';

/** An engineer who never pauses and does what each prompt says. */
const obliging = (connect: (cabling: Cabling) => void): Surroundings => ({
  signal: new AbortController().signal,
  progress: () => {},
  ask: async ({ cabling }) => connect(cabling),
  rfSwitched: () => {},
  waitWhilePaused: async () => false,
});

/** A whole run into a temporary file, read back from that file. Throws what interrupted it. */
async function measureLive(live: LiveBench, plan: Plan, surroundings: Surroundings, earlier?: EarlierAlignment) {
  const folder = mkdtempSync(join(tmpdir(), 'aflab-run-'));
  try {
    const writer = await SessionWriter.create(join(folder, 'run.afsession'), { plan, imports: [] });
    const { error } = await runSession(live, writer, surroundings, earlier);
    await writer.close();
    if (error) throw error;
    const session = await readSession(writer.path);
    return { session, curve: readingCurves(session)[0] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The same through the real drivers. The plan's own bench, if it has one, takes the place of the chamber's. */
export async function measureOn(chamber: { bench: BenchConfig; connect(cabling: Cabling): void }, plan: Plan) {
  const config = plan.bench === 'virtual' ? chamber.bench : plan.bench;
  const bench = await openBench(config);
  try {
    return await measureLive(
      { bench, config },
      plan,
      obliging((cabling) => chamber.connect(cabling)),
    );
  } finally {
    await bench.close();
  }
}
