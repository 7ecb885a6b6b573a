import type { ImportOptions } from '../../shared/patterns/import-options';
import { importFile } from './import-file';

export const inspectFile = (path: string, options: ImportOptions = {}): Promise<Record<string, unknown>> =>
  importFile(path, options);
