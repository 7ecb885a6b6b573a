import type * as z from 'zod';
import { LabError } from './problem';

export interface FieldIssue {
  /** Such as `bench.generators[0].levelDbm`; empty for the whole value. */
  readonly field: string;
  readonly message: string;
}

const MAX_ISSUES_SHOWN = 8;

const fieldName = (path: readonly PropertyKey[]): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');

const oneOf = (values: readonly unknown[]): string =>
  values.map((value) => (typeof value === 'string' ? `'${value}'` : value)).join(' | ');

/** Plain words for zod's issues. A schema's own message takes precedence. */
const plainMessage: z.core.$ZodErrorMap = (issue) => {
  if (issue.input === undefined) return 'is missing';
  switch (issue.code) {
    case 'invalid_type':
      if (issue.expected === 'int') return 'must be a whole number';
      return `must be ${/^[aeiou]/.test(issue.expected) ? 'an' : 'a'} ${issue.expected}`;
    case 'too_small':
      if (issue.input === '') return 'is missing';
      if (issue.origin === 'array') return `must have at least ${issue.minimum} in its list`;
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      return issue.origin === 'number' ? `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}` : null;
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${oneOf(issue.values)}`;
    default:
      return 'options' in issue && Array.isArray(issue.options) ? `must be one of ${oneOf(issue.options)}` : null;
  }
};

const unknownKeys = (branch: readonly z.core.$ZodIssue[]): number =>
  branch.flatMap((issue) => (issue.code === 'unrecognized_keys' && issue.path.length === 0 ? issue.keys : [])).length;

/**
 * Issues with their whole paths. Of a union's branches, the one that got inside the value and knows the most of its
 * fields is what its author meant.
 */
function leaves(issue: z.core.$ZodIssue, parent: readonly PropertyKey[] = []): z.core.$ZodIssue[] {
  const path = [...parent, ...issue.path];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [{ ...issue, path }];
  const [meant] = issue.errors
    .filter((branch) => branch.some((e) => e.path.length > 0 || e.code === 'unrecognized_keys'))
    .sort((a, b) => unknownKeys(a) - unknownKeys(b));
  if (meant) return meant.flatMap((inner) => leaves(inner, path));
  return [{ ...issue, path, message: [...new Set(issue.errors.map(([first]) => first.message))].join(', or ') }];
}

export interface Validated<T> {
  readonly value?: T;
  readonly issues: FieldIssue[];
}

export function validate<T>(schema: z.ZodType<T>, value: unknown): Validated<T> {
  const { data, error } = schema.safeParse(value, { error: plainMessage });
  const issues = (error?.issues ?? [])
    .flatMap((issue) => leaves(issue))
    .flatMap((issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => ({ field: fieldName([...issue.path, key]), message: 'is not a known field' }))
        : [{ field: fieldName(issue.path), message: issue.message }],
    );
  return { value: data, issues };
}

/** For what a later release may have stored: fields that a strict schema does not know are deleted from `value` first. */
export function validateKnown<T>(schema: z.ZodType<T>, value: unknown): Validated<T> {
  const { data, error } = schema.safeParse(value);
  if (!error) return { value: data, issues: [] };
  for (const issue of error.issues.flatMap((each) => leaves(each))) {
    if (issue.code !== 'unrecognized_keys') continue;
    const holder = issue.path.reduce<object>((parent, key) => Reflect.get(parent, key), Object(value));
    for (const key of issue.keys) Reflect.deleteProperty(holder, key);
  }
  return validate(schema, value);
}

/** Parses, or throws an error that names each wrong field. `subject` starts the message: "The plan". */
export function parseOrExplain<T>(schema: z.ZodType<T>, given: unknown, subject: string): T {
  const { value, issues } = validate(schema, given);
  if (issues.length === 0) return value as T;
  const texts = issues
    .slice(0, MAX_ISSUES_SHOWN)
    .map(({ field, message }) => (field ? `${field}: ${message}` : message));
  const more = issues.length > texts.length ? `; and ${issues.length - texts.length} more` : '';
  throw new LabError(`${subject} is not valid. ${texts.join('; ')}${more}.`);
}
