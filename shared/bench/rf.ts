import * as z from 'zod';
import { formatList } from '../format';
import { type BenchChoice, generatorSchema, hasGenerators } from '../plan/bench-schema';
import type { Problem } from '../problem';
import { instrumentIdSchema, instrumentLabel } from './status';

const { resource, channel, profile, serial, timeoutMs } = generatorSchema.shape;
const lenientText = z.string().min(1).optional().catch(undefined);

/** All that it takes to reach one output. A wrong setting is dropped, since it must not stand in the way of RF off. */
export const rfOutputSchema = z.object({
  id: instrumentIdSchema,
  resource,
  channel: channel.catch(undefined),
  profile: profile.catch(undefined),
  serial: serial.catch(undefined),
  timeoutMs: timeoutMs.catch(undefined),
  gpibAdapter: lenientText,
  visaLibrary: lenientText,
});

export type RfOutput = z.infer<typeof rfOutputSchema>;

/** `off` only once the instrument has confirmed it. An output that was never asked has no status. */
export interface RfStatus {
  readonly output: RfOutput;
  readonly state: 'on' | 'off' | 'unknown';
}

/** How each output took the command to switch off. `unconfirmed`: it was listening, but cannot report its state. */
export type SafetyReport = readonly {
  readonly output: RfOutput;
  readonly result: 'off' | 'unconfirmed' | 'unreached';
}[];

/** Every generator and source that has an address, even on a bench that is only half filled in. */
export function outputsOf(bench: BenchChoice): RfOutput[] {
  if (!hasGenerators(bench)) return [];
  const { generators, source, gpibAdapter, visaLibrary } = bench;
  return [...generators.map((config, n) => ({ ...config, id: n + 1 })), { ...source, id: 'source' }].flatMap(
    (config) => rfOutputSchema.safeParse({ ...config, gpibAdapter, visaLibrary }).data ?? [],
  );
}

/** The one state to show: the worst of any output that is known of, and `off` only if all of this bench's are. */
export function overallRf(statuses: readonly RfStatus[], bench: BenchChoice): RfStatus['state'] | 'unchecked' {
  const worst = (['on', 'unknown'] as const).find((wanted) => statuses.some(({ state }) => state === wanted));
  if (worst || bench === 'virtual') return worst ?? 'off';
  const address = (output: RfOutput): string => `${output.gpibAdapter} ${output.resource} ${output.channel ?? 1}`;
  const [known, outputs] = [new Set(statuses.map(({ output }) => address(output))), outputsOf(bench)];
  return outputs.length > 0 && outputs.every((output) => known.has(address(output))) ? 'off' : 'unchecked';
}

export const describeOutput = ({ id, resource }: RfOutput): string => `${instrumentLabel(id)} (${resource})`;

/** Undefined if every output confirmed. */
export function rfProblem(report: SafetyReport): Problem | undefined {
  const causes = Object.entries({ unreached: 'could not be reached', unconfirmed: 'cannot confirm that it is off' });
  const clauses = causes.flatMap(([wanted, cause]) => {
    const labels = report.filter(({ result }) => result === wanted).map(({ output }) => instrumentLabel(output.id));
    return labels.length > 0 ? [`${formatList(labels)} ${cause}`] : [];
  });
  if (clauses.length === 0) return undefined;
  const resources = new Set(report.filter(({ result }) => result !== 'off').map(({ output }) => output.resource));
  return {
    problem: `RF may still be on: ${clauses.join(', and ')}.`,
    remedy: `Switch it off at the front panel of ${formatList([...resources])}.`,
  };
}
