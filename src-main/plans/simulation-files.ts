import type { Imported } from '../../shared/patterns/imported';
import { isRadiating } from '../../shared/patterns/kinds';
import { elementCount } from '../../shared/plan/array-schema';
import type { Plan } from '../../shared/plan/schema';

/** A plan's `simulation`, where reading those files again would give the same curves. */
export function simulationPaths(
  plan: Plan,
  imports: readonly Imported[],
  /** By file id: the files that would be read again just as they are now. */
  paths: ReadonlyMap<string, string | undefined>,
): string[] | undefined {
  const patterns = imports
    .filter(isRadiating)
    .filter(({ role }) => role !== 'measured')
    .sort((a, b) => (a.port ?? 0) - (b.port ?? 0));
  const files = new Set(patterns.map(({ fileId }) => fileId));
  const oneSet = patterns.every(({ role, set }) => role === 'port' && set === patterns[0].set);
  const perElement =
    oneSet && files.size === elementCount(plan.array) && new Set(patterns.map(({ port }) => port)).size === files.size;
  const wholeArray = files.size === 1 && patterns.every(({ role }) => role !== 'element');
  if (!perElement && !wholeArray) return undefined;
  const ids = new Set([...files, ...imports.filter((item) => !isRadiating(item)).map(({ fileId }) => fileId)]);
  const listed = [...ids].flatMap((id) => paths.get(id) ?? []);
  return listed.length === ids.size ? listed : undefined;
}
