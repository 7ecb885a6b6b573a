import { describeCoverage } from '../../shared/patterns/describe';
import type { ImportOptions } from '../../shared/patterns/import-options';
import type { Imported, Radiating } from '../../shared/patterns/imported';
import { isRadiating } from '../../shared/patterns/kinds';
import { importFile } from './import-file';
import { itemsOrThrow, optionsRemedy } from './items-or-throw';
import { tidy } from './levels';

function radiatingFacts(item: Radiating): Record<string, unknown> {
  const gains = Object.entries(item.kind === 'pattern' ? (item.peakGains ?? {}) : {});
  return {
    rows: item.rows,
    peakDb: item.peak.db,
    peakAtDeg: item.peak.atDeg,
    unit: item.unit,
    quantity: item.quantity,
    ...Object.fromEntries(gains.map(([name, levelDb]) => [name, tidy(levelDb)])),
    frequencyHz: item.frequencyHz ?? null,
    role: item.role,
    port: item.port,
    holds: describeCoverage(item),
    components: item.kind === 'pattern' ? item.grid.basis : undefined,
    assumptions: item.assumptions,
  };
}

function facts(item: Imported): Record<string, unknown> {
  if (isRadiating(item)) return radiatingFacts(item);
  const { assumptions } = item;
  if (item.kind === 'positions') return { rows: item.elements.length, elements: item.elements, assumptions };
  const { ports, frequenciesHz, referenceOhm } = item;
  const points = frequenciesHz.length;
  return { ports, points, firstHz: frequenciesHz[0], lastHz: frequenciesHz[points - 1], referenceOhm, assumptions };
}

/**
 * What `aflab inspect` prints. The top level describes the strongest trace at the file's first frequency; a file
 * with several traces or frequencies also lists them all as `items`.
 */
export async function inspectFile(path: string, options: ImportOptions = {}): Promise<Record<string, unknown>> {
  const items = itemsOrThrow(await importFile(path, options), optionsRemedy);
  const radiating = items.filter(isRadiating);
  const [strongest = items[0]] = radiating
    .filter(({ frequencyHz }) => frequencyHz === radiating[0].frequencyHz)
    .sort((a, b) => b.peak.db - a.peak.db);
  const all = items.length > 1 ? { items: items.map((item) => ({ name: item.name, ...facts(item) })) } : {};
  return { format: strongest.format, ...facts(strongest), ...all };
}
