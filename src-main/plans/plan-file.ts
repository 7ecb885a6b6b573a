import { basename, dirname, isAbsolute, relative, resolve, sep, win32 } from 'node:path';
import { outputsOf, type RfOutput } from '../../shared/bench/rf';
import {
  type BenchConfig,
  hasFiles,
  hasGenerators,
  hasNetworkAnalyzer,
  isProfilePath,
} from '../../shared/plan/bench-schema';
import { type PlanFile, planFileSchema } from '../../shared/plan/schema';
import { LabError, toProblem } from '../../shared/problem';
import { parseOrExplain } from '../../shared/validation';
import { isNetworkPath } from '../support/paths';
import { readWholeFile } from '../support/read-file';

const MAX_PLAN_BYTES = 16 * 2 ** 20;

/** Windows editors and PowerShell write UTF-16, or UTF-8 with a byte-order mark, which the decoder drops. */
function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  return new TextDecoder(encoding ?? 'utf-8').decode(bytes);
}

function parseText(text: string, fileName: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [cause, position] = toProblem(error).problem.split(/ (?:in JSON )?at position (\d+)/);
    const where = position === undefined ? '' : ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new LabError(`The plan ${fileName} is not valid JSON${where}: ${cause.replace(/\s+/g, ' ')}.`);
  }
}

/** A board that a receiver of power reads may list its `channels` under that name, as with a network analyzer. */
function withChannelsAsGenerators(json: unknown): unknown {
  const { channels, ...bench } = Object(Object(json).bench);
  const isAlias =
    Array.isArray(channels) && !bench.generators && !bench.networkAnalyzer && (bench.source || bench.receiver);
  return isAlias ? { ...Object(json), bench: { ...bench, generators: channels } } : json;
}

const readJson = async (path: string): Promise<unknown> =>
  withChannelsAsGenerators(parseText(decode(await readWholeFile(path, MAX_PLAN_BYTES)), basename(path)));

type Relocate = (path: string) => string;

const withProfileAt = <T extends { profile?: string }>(instrument: T, relocate: Relocate): T =>
  instrument.profile && isProfilePath(instrument.profile)
    ? { ...instrument, profile: relocate(instrument.profile) }
    : instrument;

function withStatesAt<T extends object>(holder: T, relocate: Relocate): T {
  if (!('states' in holder && Array.isArray(holder.states))) return holder;
  return { ...holder, states: holder.states.map((state) => ({ ...state, file: relocate(state.file) })) };
}

function benchWithPaths(bench: BenchConfig, relocate: Relocate): BenchConfig {
  const moved = <T extends { profile?: string }>(instrument: T): T =>
    withStatesAt(withProfileAt(instrument, relocate), relocate);
  if (hasFiles(bench)) return { ...bench, files: bench.files.map(relocate) };
  const own = withStatesAt(bench, relocate);
  if (hasGenerators(own)) {
    const { generators, receiver, source } = own;
    return { ...own, generators: generators.map(moved), receiver: moved(receiver), source: source && moved(source) };
  }
  if (!hasNetworkAnalyzer(own)) return own;
  const { networkAnalyzer, channels } = own;
  return {
    ...own,
    networkAnalyzer: moved(networkAnalyzer),
    channels: channels === 'by-hand' ? channels : channels.map(moved),
  };
}

function withPaths({ plan, bench }: PlanFile, relocate: Relocate): PlanFile {
  const report = plan.report?.logo ? { ...plan.report, logo: relocate(plan.report.logo) } : plan.report;
  const moved = { ...plan, simulation: plan.simulation?.map(relocate), report };
  if (bench === undefined || bench === 'virtual') return { plan: moved, bench };
  return { plan: moved, bench: benchWithPaths(bench, relocate) };
}

const absoluteFrom =
  (planPath: string): Relocate =>
  (path) =>
    isNetworkPath(path) ? path : resolve(dirname(planPath), path);

/** Its paths come back absolute, since a session keeps its plan and must find them from any folder. */
export async function readPlanFile(path: string): Promise<PlanFile & { namesAlignment: boolean }> {
  const json = await readJson(path);
  const file = withPaths(parseOrExplain(planFileSchema, json, `The plan ${basename(path)}`), absoluteFrom(path));
  return { ...file, namesAlignment: Object(json).alignment?.method !== undefined };
}

/** Whatever outputs can be made out in a plan that is not valid. */
export async function salvageOutputs(path: string): Promise<RfOutput[]> {
  const { bench } = Object(await readJson(path));
  return Array.isArray(bench?.generators) || (bench?.networkAnalyzer && !('generators' in bench))
    ? outputsOf(bench).map((output) => withProfileAt(output, absoluteFrom(path)))
    : [];
}

/** The plan's simulation files that lie on the network, other than on the share that the plan itself is on. */
export function networkPaths({ plan }: PlanFile, planPath: string): string[] {
  const share = (path: string): string => win32.parse(path).root.toLowerCase();
  const onOwnShare = (path: string): boolean =>
    isNetworkPath(planPath) && share(path).length > 1 && share(path) === share(planPath);
  return (plan.simulation ?? []).filter((path) => isNetworkPath(path) && !onOwnShare(path));
}

/** With paths relative to `planPath`, where that is known, so that the plan travels with its files. */
export function planFileText(file: PlanFile, planPath?: string): string {
  const { plan, bench } = withPaths(file, (path) => {
    const near = planPath === undefined ? path : relative(dirname(planPath), path);
    return isAbsolute(near) || isNetworkPath(path) ? path : near.replaceAll(sep, '/').replace(/^(?=[^./]*$)/, './');
  });
  return `${JSON.stringify({ ...plan, bench }, null, 2)}\n`;
}
