import { basename } from 'node:path';
import type { ImportOptions, ImportOutcome } from '../../shared/patterns/import-options';

export async function importFile(
  path: string,
  _options: ImportOptions = {},
  _onProgress?: (fraction: number) => void,
): Promise<ImportOutcome> {
  return {
    path,
    fileName: basename(path),
    status: 'refused',
    problem: { problem: 'No importer reads this file.', remedy: '' },
  };
}
