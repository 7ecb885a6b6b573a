import type * as z from 'zod';
import { LabError } from './problem';

export interface FieldIssue {
  /** Such as `bench.generators[0].levelDbm`; empty for the whole value. */
  readonly field: string;
  readonly message: string;
}

const fieldName = (path: readonly PropertyKey[]): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');

function flatten(issue: z.core.$ZodIssue, parent: readonly PropertyKey[]): FieldIssue[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ field: fieldName([...path, key]), message: 'is not a known field' }));
  }
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    // The branch that got inside the value is the one that its author meant.
    const meant = issue.errors.find((branch) =>
      branch.some((e) => e.path.length > 0 || e.code === 'unrecognized_keys'),
    );
    if (meant) return meant.flatMap((inner) => flatten(inner, path));
    return [{ field: fieldName(path), message: issue.errors.map(([first]) => plain(first)).join(', or ') }];
  }
  return [{ field: fieldName(path), message: plain(issue) }];
}

function plain({ message }: z.core.$ZodIssue): string {
  if (message.endsWith('received undefined')) return 'is missing';
  return message
    .replace(/^(Invalid (input|option)|Too (small|big)): /, '')
    .replace(/^Invalid discriminator value\. Expected/, 'must be one of')
    .replace(/^expected number to be/, 'must be')
    .replace('>=', 'at least ')
    .replace('<=', 'at most ')
    .replace(/be >/, 'be above ')
    .replace(/^expected int,.*/, 'must be a whole number');
}

export const fieldIssues = (error: z.ZodError): FieldIssue[] => error.issues.flatMap((issue) => flatten(issue, []));

/** Parses, or throws an error that names each wrong field. `subject` starts the message: "The plan". */
export function parseOrExplain<T>(schema: z.ZodType<T>, value: unknown, subject: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issues = fieldIssues(result.error).map(({ field, message }) => (field ? `${field}: ${message}` : message));
  const more = issues.length > 8 ? `; and ${issues.length - 8} more` : '';
  throw new LabError(`${subject} is not valid. ${issues.slice(0, 8).join('; ')}${more}.`);
}
