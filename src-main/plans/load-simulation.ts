import { readdir } from 'node:fs/promises';
import type { ImportQuestion } from '../../shared/patterns/import-options';
import type { Imported, Radiating } from '../../shared/patterns/imported';
import { isRadiating } from '../../shared/patterns/kinds';
import { elementCount } from '../../shared/plan/array-schema';
import type { Plan } from '../../shared/plan/schema';
import { LabError } from '../../shared/problem';
import { importFile } from '../importers/import-file';
import { itemsOrThrow } from '../importers/items-or-throw';
import { assetPath } from '../support/paths';

const EXAMPLE_FREQUENCY_HZ = 2.45e9;

const askInTheApp = ({ fields }: ImportQuestion): string =>
  `${fields[0].option === 'sheet' ? 'Save that sheet by itself' : 'Give the file a header that says so'}, or import it in the app, which can ask.`;

/** A file may hold several traces at one frequency; the first is the total, where there is one. */
const firstPerFrequency = (items: readonly Radiating[]): Radiating[] =>
  items.filter((item, i) => items.findIndex(({ frequencyHz }) => frequencyHz === item.frequencyHz) === i);

/** A plain table has no total, and may put the cross-polar column first. */
const strongestFirst = (items: Radiating[]): Radiating[] =>
  items[0]?.format === 'measured' ? [...items].sort((a, b) => b.peak.db - a.peak.db) : items;

function asWholeArray(items: readonly Radiating[]): Radiating[] {
  const holdsEveryPort = new Set(items.map(({ port }) => port)).size > 1;
  return holdsEveryPort ? [...items] : items.map((item) => ({ ...item, role: 'array', port: undefined }));
}

/**
 * The plan's `simulation` files: one per element in order, whatever their names, or one for the whole array.
 * A Touchstone file or an HFSS element index may stand among them.
 */
function arranged(plan: Plan, files: readonly Imported[][]): Imported[] {
  const others = files.flat().filter((item) => !isRadiating(item));
  const patterns = files.map((items) => strongestFirst(items.filter(isRadiating))).filter((items) => items.length > 0);
  const count = elementCount(plan.array);
  if (patterns.length === count && (count > 1 || patterns[0][0].kind === 'pattern')) {
    const ports = patterns.flatMap((items, n) =>
      firstPerFrequency(items).map((item): Radiating => ({ ...item, role: 'port', port: n + 1, set: 'plan' })),
    );
    return [...ports, ...others];
  }
  if (patterns.length === 1) return [...asWholeArray(patterns[0]), ...others];
  if (files.length === 0) return [];
  const listed =
    patterns.length > 0 ? `${patterns.length} pattern files` : `no pattern file, only ${others[0].fileName}`;
  throw new LabError(
    `The plan’s simulation lists ${listed}, but the array has ${count} elements.`,
    'List one pattern file per element in order, or one for the whole array.',
  );
}

/** `paths` tells, by file id, which of the plan's files an item came from. */
export async function loadPlanSimulation(
  plan: Plan,
  read = importFile,
): Promise<{ items: Imported[]; paths: Record<string, string> }> {
  const { simulation = [] } = plan;
  const files: Imported[][] = [];
  for (const path of simulation) files.push(itemsOrThrow(await read(path, {}), askInTheApp));
  return {
    items: arranged(plan, files),
    paths: Object.fromEntries(files.map(([{ fileId }], n) => [fileId, simulation[n]])),
  };
}

/** The reference array's files that ship with the app: openEMS results, in CST's layout. */
export async function loadExample(read = importFile): Promise<Imported[]> {
  const names = (await readdir(assetPath('reference-array'))).filter((name) => !name.endsWith('.md')).sort();
  const options = { frequencyHz: EXAMPLE_FREQUENCY_HZ };
  const files = await Promise.all(
    names.map(async (name) => itemsOrThrow(await read(assetPath('reference-array', name), options), askInTheApp)),
  );
  return files.flat().map((item) => {
    const part = isRadiating(item) ? `port ${item.port}` : 'S-parameters';
    const id = `example:${part}`;
    const identity = { id, fileId: id, name: `Example array, ${part}`, source: 'openEMS' };
    return isRadiating(item) ? { ...item, ...identity, set: 'example' } : { ...item, ...identity };
  });
}
