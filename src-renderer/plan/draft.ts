// A draft is a plan or a bench as the fields show it, right or wrong. A number left blank is NaN.
import { MAX_ELEMENTS } from '../../shared/limits';
import { range } from '../../shared/math/range';
import { elementCount } from '../../shared/plan/array-schema';
import { type BenchChoice, benchChoiceSchema } from '../../shared/plan/bench-schema';
import { keyOf } from '../../shared/plan/compare';
import { referencePlan } from '../../shared/plan/plan';
import { type AlignmentMethod, type Plan, planSchema } from '../../shared/plan/schema';
import { type FieldIssue, validate } from '../../shared/validation';

export const FIRST_PLAN: Plan = referencePlan({ alignment: { method: 'connectors' }, horn: { distanceM: 8 } });

const isFirstArray = ({ array, frequencyHz }: Plan): boolean =>
  frequencyHz === FIRST_PLAN.frequencyHz && keyOf(array) === keyOf(FIRST_PLAN.array);

/** An edit that makes another array of the paper's drops its name, which would otherwise title figures and reports. */
export const renamedAfterEdit = (before: Plan, after: Plan): Plan =>
  after.name === FIRST_PLAN.name && isFirstArray(before) && !isFirstArray(after)
    ? { ...after, name: 'Unnamed array' }
    : after;

export const resized = <T>(list: T[], count: number, blank: T): T[] =>
  list.length === count ? list : range(count).map((n) => list[n] ?? blank);

/** Undefined while the count is being typed. */
export function countOf({ array }: Plan): number | undefined {
  const count = elementCount(array);
  return Number.isInteger(count) && count >= 1 && count <= MAX_ELEMENTS ? count : undefined;
}

/** The name that a corrected run was given goes with its corrections. */
export const uncorrected = (plan: Plan): Plan =>
  plan.corrections ? { ...plan, corrections: undefined, name: plan.name.replace(/, corrected$/, '') } : plan;

/**
 * Gives every per-element list one entry per element. A new element is driven like the rest, but its offset is left
 * blank, since a guess there would give a plausible and wrong curve.
 */
export function fitLists(plan: Plan): Plan {
  const count = countOf(plan);
  if (count === undefined) return plan;
  const fitted = (list: number[] | undefined, blank: number): number[] | undefined =>
    list && resized(list, count, blank);
  const { array, alignment, corrections } = plan;
  return {
    // They were found for one set of elements, and mean nothing for another.
    ...(corrections?.length === count ? plan : uncorrected(plan)),
    array:
      array.kind === 'custom'
        ? array
        : { ...array, amplitudes: fitted(array.amplitudes, 1), phasesDeg: fitted(array.phasesDeg, 0) },
    alignment: {
      ...alignment,
      offsetsDeg: fitted(alignment.offsetsDeg, Number.NaN),
      offsetsDb: fitted(alignment.offsetsDb, 0),
    },
  };
}

/** A method that the bench does not have gives way to the bench's default. */
export const fitAlignment = (plan: Plan, methods: readonly AlignmentMethod[]): Plan =>
  methods.includes(plan.alignment.method) ? plan : { ...plan, alignment: { method: methods[0] } };

/** Offsets and corrections hold only on the bench that they were found on. */
export const forAnotherBench = (plan: Plan): Plan => ({
  ...uncorrected(plan),
  alignment: { method: plan.alignment.method, offsetsDeg: plan.alignment.offsetsDeg?.map(() => Number.NaN) },
});

/** `drawable` leaves the alignment out if only that is wrong, since theory does not need it. */
export function checkPlan(draft: Plan): { drawable?: Plan; issues: FieldIssue[] } {
  const whole = validate(planSchema, draft);
  if (whole.value) return { drawable: whole.value, issues: [] };
  const design = validate(planSchema, { ...draft, alignment: {} });
  const byField = new Map([...design.issues, ...whole.issues].map((issue) => [issue.field, issue]));
  return { drawable: design.value, issues: [...byField.values()] };
}

export function checkBench(draft: BenchChoice): { bench: BenchChoice; issues: FieldIssue[] } {
  const { value = draft, issues } = validate(benchChoiceSchema, draft);
  return { bench: value, issues: issues.map(({ field, message }) => ({ field: `bench.${field}`, message })) };
}
