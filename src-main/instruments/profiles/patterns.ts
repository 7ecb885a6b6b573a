import { createContext, Script } from 'node:vm';

/** Wall-clock time, so it has to allow for a busy PC. A sound pattern takes microseconds. */
const TIME_LIMIT_MS = 500;

const context = createContext({});
const callSearch = new Script('search()');

/** Patterns that ran out of time. They match nothing from then on, and so cost that time only once. */
export const slowPatterns = new Set<string>();

/**
 * The first item whose regular expression matches `text`, ignoring case. A user's pattern can backtrack for years, and
 * only `vm` can interrupt it.
 */
export function firstMatch<T>(
  items: readonly T[],
  patternOf: (item: T) => string | undefined,
  text: string,
): T | undefined {
  let pattern: string | undefined;
  context.search = (): T | undefined =>
    items.find((item) => {
      pattern = patternOf(item);
      return pattern !== undefined && !slowPatterns.has(pattern) && new RegExp(pattern, 'i').test(text);
    });
  try {
    return callSearch.runInContext(context, { timeout: TIME_LIMIT_MS });
  } catch {
    if (pattern === undefined) return undefined;
    slowPatterns.add(pattern);
    return firstMatch(items, patternOf, text);
  }
}

export const matches = (pattern: string | undefined, text: string): boolean =>
  pattern !== undefined && firstMatch([pattern], (only) => only, text) !== undefined;
