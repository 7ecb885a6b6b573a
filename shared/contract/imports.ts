import * as z from 'zod';
import { type Correction, correctionSchema } from '../patterns/correction';
import type { DescriptionRow } from '../patterns/describe';
import { type ImportOptions, type ImportOutcome, importOptionsSchema } from '../patterns/import-options';
import type { Imported, Plane } from '../patterns/imported';
import type { ImportPreview } from '../patterns/preview';
import { planSchema } from '../plan/schema';
import { nothing, path } from './workspace';

/** What the window knows of an import, whose data stays in the main process. */
export interface ImportSummary
  extends Pick<Imported, 'id' | 'fileId' | 'name' | 'fileName' | 'folder' | 'format' | 'kind'> {
  /** Names it in requests. Unlike `id`, it changes with each correction, so that an earlier state can be undone to. */
  readonly handle: string;
  /** Where it was read from, unless it came with a session. */
  readonly path?: string;
  /** The answers that it was read with. */
  readonly options?: ImportOptions;
  readonly set?: string;
  /** Where it is one cut that has a plane of its own. */
  readonly plane?: Plane;
  /** A table whose angles lie about 0°. */
  readonly isCentred: boolean;
  readonly facts: readonly DescriptionRow[];
  /** The fields that can be corrected, in the order for a form, and their values. */
  readonly correctable: readonly (keyof Correction)[];
  readonly values: Correction;
}

export const handles = z.array(z.string());

export const importRequests = {
  'import:example': nothing,
  'import:paths': z.strictObject({ paths: z.array(path).min(1), options: importOptionsSchema.optional() }),
  /** Reads a file and keeps nothing. */
  'import:preview': z.strictObject({ path, options: importOptionsSchema }),
  /** The files in a plan's `simulation`. */
  'import:simulation': z.strictObject({ plan: planSchema }),
  'import:correct': z.strictObject({ imports: handles, correction: correctionSchema }),
  'import:release': z.strictObject({ imports: handles }),
  'import:cancel': nothing,
};

export interface ImportReplies {
  'import:example': ImportSummary[];
  'import:paths': ImportOutcome<ImportSummary>[];
  'import:preview': ImportPreview;
  'import:simulation': ImportSummary[];
  'import:correct': ImportSummary[];
  'import:release': null;
  'import:cancel': null;
}
