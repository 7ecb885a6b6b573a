import { hasFiles, hasNetworkAnalyzer } from '../../shared/plan/bench-schema';
import type { PlanFile } from '../../shared/plan/schema';
import { hasSwitch } from '../instruments/profiles/catalogue';
import { readPlanFile } from '../plans/plan-file';

async function readsOneAtATime(
  { plan, bench = 'virtual' }: PlanFile,
  profileFolders: readonly string[],
): Promise<boolean> {
  if (bench === 'virtual') return plan.virtualInstruments === 'by-hand' || plan.virtualInstruments === 'switch';
  if (!hasNetworkAnalyzer(bench)) return hasFiles(bench);
  return bench.channels === 'by-hand' || hasSwitch(bench, profileFolders);
}

/** Elements that are read one at a time need no alignment, and only its profile tells a switch from a beamformer. */
export async function openPlan(path: string, profileFolders: readonly string[]): Promise<PlanFile> {
  const { namesAlignment, ...file } = await readPlanFile(path);
  if (namesAlignment || !(await readsOneAtATime(file, profileFolders))) return file;
  return { ...file, plan: { ...file.plan, alignment: { method: 'none' } } };
}
