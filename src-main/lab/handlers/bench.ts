import { copyFile, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { benchRequests } from '../../../shared/contract/bench';
import type { Handlers } from '../../../shared/contract/contract';
import { elementCount } from '../../../shared/plan/array-schema';
import { type BenchConfig, benchSchema } from '../../../shared/plan/bench-schema';
import { toProblem } from '../../../shared/problem';
import { discoverInstruments } from '../../instruments/discover';
import { parseResource } from '../../instruments/links/resource';
import { identifyBench } from '../../instruments/open-bench';
import { listProfiles, readProfileFile } from '../../instruments/profiles/catalogue';
import { testInstrument } from '../../instruments/test-instrument';
import { assertPlanAllowed } from '../../measurement/rig/levels';
import { safeFileName } from '../../support/file-names';
import { JsonStore } from '../../support/json-store';
import { saveExport } from '../desktop';
import type { Services } from '../services';

const storeSchema = z.object({ version: z.literal(1), benches: z.array(benchSchema) });

export function benchHandlers({
  benches,
  alignments,
  dataFolder,
  desktop,
}: Services): Handlers<keyof typeof benchRequests> {
  const { options, ledger, levelLimit } = benches;
  const [profiles] = options.profileFolders;
  const store = new JsonStore(join(dataFolder, 'benches.json'), storeSchema, { version: 1, benches: [] });
  const replace = async (name: string, added: BenchConfig[]): Promise<BenchConfig[]> => {
    const updated = await store.update((stored) => ({
      ...stored,
      benches: [...stored.benches.filter((bench) => bench.name !== name), ...added],
    }));
    return updated.benches;
  };

  return {
    'bench:identify': (setup) =>
      benches.lock.run('identify', (activity) =>
        benches.withInstruments(setup, activity, async (config, chamber) => {
          const { plan } = setup;
          const { rf, ...identified } = await identifyBench(
            config,
            { ...options, elementCount: elementCount(plan.array) },
            (bench) => assertPlanAllowed(plan, bench, plan.alignment.offsetsDb),
          );
          if (!chamber) await ledger.found(rf);
          return identified;
        }),
      ),
    'bench:test': ({ id, ...setup }) =>
      benches.lock.run('test', (activity) =>
        benches.withInstruments(setup, activity, async (config) => {
          if (id !== 'receiver') await alignments.noteTuning(setup);
          return testInstrument(config, id, setup.plan.frequencyHz, options);
        }),
      ),
    'bench:discover': (request) => discoverInstruments(request),
    'bench:resource-problem'({ resource }) {
      try {
        parseResource(resource.trim());
        return null;
      } catch (error) {
        return toProblem(error);
      }
    },
    'bench:profiles': () => listProfiles([profiles]),
    'bench:add-profile': async ({ path }) => {
      const { id } = await readProfileFile(path);
      await mkdir(profiles, { recursive: true });
      await copyFile(path, join(profiles, safeFileName(id, 'json')));
      return listProfiles([profiles]);
    },
    'bench:list': async () => (await store.read()).benches,
    'bench:save': ({ bench: { name = '', ...bench } }) => replace(name.trim(), [{ ...bench, name: name.trim() }]),
    'bench:delete': ({ name }) => replace(name, []),
    'bench:save-traffic': () => saveExport(desktop, 'Instrument traffic', 'log', async () => options.traffic.text()),
    'bench:rf-off': ({ outputs, recorded }) => benches.rfOff(outputs, recorded),
    'bench:rf-forget': () => ledger.forget().then(() => null),
    async 'bench:level-limit'({ levelLimitDbm }) {
      if (levelLimitDbm !== undefined) await levelLimit.set(levelLimitDbm);
      return levelLimit.read();
    },
  };
}
