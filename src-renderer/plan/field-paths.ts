import type { InstrumentId } from '../../shared/bench/status';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import type { Plan } from '../../shared/plan/schema';

type Paths<T, Leaf> = T extends Leaf
  ? ''
  : T extends readonly (infer Item)[]
    ? `[${number}]${Paths<Item, Leaf>}`
    : T extends object
      ? { [K in keyof T & string]-?: `.${K}${Paths<T[K], Leaf>}` }[keyof T & string]
      : never;

type Undotted<Path> = Path extends `.${infer Rest}` ? Rest : never;

/** The name of a plan's or a bench's field of that type, as validation writes it: `bench.generators[0].levelDbm`. */
export type PlanField<Leaf> = Undotted<Paths<Plan & { bench: BenchConfig }, Leaf>>;

export type InstrumentField =
  `bench.${'generators' | 'channels'}[${number}]` | `bench.${'receiver' | 'source' | 'networkAnalyzer'}`;

export const generatorBenchField = (id: InstrumentId) =>
  typeof id === 'number'
    ? (`bench.generators[${id - 1}]` as const)
    : id === 'source'
      ? 'bench.source'
      : 'bench.receiver';

/** A network analyzer is both source and receiver. */
export function instrumentField(id: InstrumentId, bench: BenchConfig): InstrumentField {
  if ('networkAnalyzer' in bench) return typeof id === 'number' ? `bench.channels[${id - 1}]` : 'bench.networkAnalyzer';
  return generatorBenchField(id);
}

const keysOf = (field: string): string[] => field.split(/[.[\]]+/).filter(Boolean);

const child = (parent: unknown, key: string): unknown =>
  typeof parent === 'object' && parent !== null ? Reflect.get(parent, key) : undefined;

export const valueAt = (root: object, field: string): unknown => keysOf(field).reduce<unknown>(child, root);

function replaced(parent: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  const inner = rest.length === 0 ? value : replaced(child(parent, key), rest, value);
  if (Array.isArray(parent)) return parent.map((item, i) => (i === Number(key) ? inner : item));
  const entries = Object.entries({ ...Object(parent), [key]: inner });
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

/** A copy with one field changed, or removed if the value is undefined. It has yet to be validated. */
export const withValue = <T extends object>(root: T, field: string, value: unknown): T =>
  replaced(root, keysOf(field), value) as T;
