// A bench as its form shows it: addresses may be blank, and numbers wrong.
import {
  type BenchChoice,
  type BenchConfig,
  benchSchema,
  type ChannelConfig,
  channelsOf,
  hasFiles,
  hasGenerators,
  hasNetworkAnalyzer,
} from '../../shared/plan/bench-schema';
import type { AlignmentMethod, Plan, VirtualInstruments } from '../../shared/plan/schema';
import { validateKnown } from '../../shared/validation';
import { countOf, resized } from './draft';
import { valueAt } from './field-paths';

export const DEFAULT_LEVEL_DBM = -10;

/** What the user has. It decides the steps and the bench's form. */
export const BENCH_KINDS = ['generators', 'network', 'beamformer', 'files'] as const;
export type BenchKind = (typeof BENCH_KINDS)[number];

/** What selects or weights the elements. A network analyzer's are selected by hand or by a switch. */
export type Wiring = Exclude<BenchKind, 'network'> | 'by-hand' | 'switch';

/** A beamformer's draft may be any bench that has one: with a network analyzer, a source, or a Phaser. */
export type BenchDrafts = Readonly<Record<BenchKind, BenchConfig>>;

export const BLANK_BENCHES: BenchDrafts = {
  generators: { generators: [], receiver: { resource: '' } },
  network: { networkAnalyzer: { resource: '', levelDbm: DEFAULT_LEVEL_DBM }, channels: 'by-hand' },
  beamformer: { networkAnalyzer: { resource: '', levelDbm: DEFAULT_LEVEL_DBM }, channels: [], states: 'nominal' },
  files: { files: [] },
};

const VIRTUAL_WIRINGS: Readonly<Record<VirtualInstruments, Wiring>> = {
  generators: 'generators',
  'by-hand': 'by-hand',
  switch: 'switch',
  '6-bit-board': 'beamformer',
  '6-bit-board-power': 'beamformer',
  'varactor-board': 'beamformer',
  phaser: 'beamformer',
};

/** The first is the default. */
export const ALIGNMENT_METHODS: Readonly<Record<Wiring, readonly AlignmentMethod[]>> = {
  generators: ['connectors', 'offsets', 'over-the-air', 'none'],
  'by-hand': ['none'],
  switch: ['none', 'connectors', 'offsets'],
  beamformer: ['over-the-air', 'none', 'offsets'],
  files: ['none'],
};

export const kindOfWiring = (wiring: Wiring): BenchKind =>
  wiring === 'by-hand' || wiring === 'switch' ? 'network' : wiring;

export const virtualWiring = (instruments: VirtualInstruments = 'generators'): Wiring => VIRTUAL_WIRINGS[instruments];

export const realWiring = (kind: BenchKind, bench: BenchConfig): Wiring =>
  kind !== 'network' ? kind : channelsOf(bench) ? 'switch' : 'by-hand';

/** What the virtual chamber can hold of this kind. The first is the default. */
export const virtualInstrumentsOf = (kind: BenchKind): VirtualInstruments[] =>
  (Object.keys(VIRTUAL_WIRINGS) as VirtualInstruments[]).filter((each) => kindOfWiring(virtualWiring(each)) === kind);

/** Only their profile tells a switch's channels from those of a beamformer that names no states. */
export function kindOfBench(bench: BenchConfig, isSwitch: (profile?: string) => boolean): BenchKind {
  if (hasFiles(bench)) return 'files';
  if (hasGenerators(bench)) return bench.states ? 'beamformer' : 'generators';
  if (!hasNetworkAnalyzer(bench)) return 'beamformer';
  const { channels, states } = bench;
  return channels === 'by-hand' || (!states && isSwitch(channels.at(0)?.profile)) ? 'network' : 'beamformer';
}

/** One generator or channel for each element. A new one has no address. With `keepSpare`, none is dropped. */
export function fitBench(bench: BenchConfig, plan: Plan, keepSpare = false): BenchConfig {
  const fitted = <T>(list: T[], blank: T): T[] =>
    resized(list, Math.max(countOf(plan) ?? Math.max(1, list.length), keepSpare ? list.length : 0), blank);
  // A new element takes the next output of the same switch or board.
  const continued = <T extends ChannelConfig>(list: T[], blank: T): T[] => {
    const last = list.at(-1);
    const next = (n: number): T =>
      last?.channel ? { ...last, states: undefined, channel: last.channel + n - list.length + 1 } : blank;
    return fitted(list, blank).map((channel, n) => (n < list.length ? channel : next(n)));
  };
  if (hasGenerators(bench)) {
    const blank = { resource: '', levelDbm: bench.generators.at(-1)?.levelDbm ?? DEFAULT_LEVEL_DBM };
    return { ...bench, generators: (bench.states ? continued : fitted)(bench.generators, blank) };
  }
  if (!hasNetworkAnalyzer(bench) || bench.channels === 'by-hand') return bench;
  return { ...bench, channels: continued(bench.channels, { resource: '' }) };
}

export function withoutElement(bench: BenchConfig, index: number): BenchConfig {
  const drop = <T>(list: T[]): T[] => list.filter((_, n) => n !== index);
  if (hasGenerators(bench)) return { ...bench, generators: drop(bench.generators) };
  return hasNetworkAnalyzer(bench) && bench.channels !== 'by-hand'
    ? { ...bench, channels: drop(bench.channels) }
    : bench;
}

export const levelLimitOf = (bench: BenchChoice): number | undefined =>
  bench !== 'virtual' && 'levelLimitDbm' in bench ? bench.levelLimitDbm : undefined;

/** A stored draft, unless it is wrong in a way that no form could have left it. JSON has turned its NaN into null. */
export function storedDraft(stored: unknown): BenchConfig | undefined {
  if (typeof stored !== 'object' || stored === null) return undefined;
  const draft = JSON.parse(JSON.stringify(stored), (_, value) => value ?? Number.NaN);
  const { value, issues } = validateKnown(benchSchema, draft);
  const unfinished = (entry: unknown): boolean =>
    typeof entry === 'number' || Array.isArray(entry) || (typeof entry === 'string' && entry.trim() === '');
  return value ?? (issues.every(({ field }) => unfinished(valueAt(draft, field))) ? draft : undefined);
}
