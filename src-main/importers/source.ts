import type { ImportOptions } from '../../shared/patterns/import-options';
import type { Imported, ImportedPattern, ImportedTable } from '../../shared/patterns/imported';
import type { ByteSource } from './text/byte-source';
import { Lines } from './text/lines';

const HEAD_LINES = 300;
const HEAD_LINE_LENGTH = 200_000;

/** A file, decoded and ready for a reader. */
export interface Source {
  readonly fileName: string;
  readonly options: ImportOptions;
  /** The first lines that are not blank, for telling formats apart. */
  readonly head: readonly string[];
  /** A reader from the top. */
  open(): Lines;
}

type Optional<T, K extends keyof T> = Omit<T, K> & Partial<Pick<T, K>>;
type Drafted<T> = Omit<T, 'id' | 'fileId' | 'fileName' | 'name' | 'format'> & {
  /** Tells it from the file's other items at the same frequency. */
  readonly trace?: string;
};
type RadiatingDraft<T extends ImportedPattern | ImportedTable> = Drafted<
  Optional<T, 'role' | 'positionPhase' | 'rotateDeg' | 'mirror'>
>;

export type PatternDraft = RadiatingDraft<ImportedPattern>;
export type TableDraft = RadiatingDraft<ImportedTable>;

/** An item as its file's content gives it, before the file's name and the user's options are applied. */
export type Draft =
  | PatternDraft
  | TableDraft
  | Drafted<Extract<Imported, { kind: 'network' }>>
  | Drafted<Extract<Imported, { kind: 'positions' }>>;

export interface Reader {
  readonly format: Imported['format'];
  recognises(source: Source): boolean;
  read(source: Source): Draft[];
}

export function openSource(
  fileName: string,
  text: ByteSource,
  options: ImportOptions,
  onProgress?: (fraction: number) => void,
): Source {
  const lines = new Lines(text);
  const head: string[] = [];
  for (let line = lines.next(); line !== undefined && head.length < HEAD_LINES; line = lines.next()) {
    head.push(line.slice(0, HEAD_LINE_LENGTH));
  }
  return {
    fileName,
    options,
    head,
    open: () => new Lines(text, onProgress),
  };
}

/** For formats with a block per request: each block counts the rows of all blocks at its frequency. */
export function countRowsByFrequency<T extends PatternDraft | TableDraft>(blocks: readonly T[]): T[] {
  const totals = new Map<number | undefined, number>();
  for (const { frequencyHz, rows } of blocks) totals.set(frequencyHz, (totals.get(frequencyHz) ?? 0) + rows);
  return blocks.map((block) => ({ ...block, rows: totals.get(block.frequencyHz) ?? block.rows }));
}
