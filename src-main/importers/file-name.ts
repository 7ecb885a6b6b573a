import { createHash } from 'node:crypto';
import { basename, dirname, resolve, sep } from 'node:path';
import { formatFrequency } from '../../shared/format';
import { PORT_IN_NAME, portInName } from '../../shared/patterns/port-names';
import { guessHertz } from './text/numbers';
import { statedFrequency } from './text/stated-frequency';

/** What a file's name says, as in CST's `farfield (f=2.45) [1].txt`. */
export interface NameHints {
  readonly stem: string;
  /** "models/uneven/xy-cut" */
  readonly folder: string;
  readonly frequency?: { readonly hz: number; readonly assumption: string };
  readonly port?: number;
  /** The same for files in one folder whose names differ only in port and frequency. */
  readonly set: string;
}

const FOLDERS_KEPT = 3;
const CST_FREQUENCY = /(?<![a-z])f=(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)(?![\d.,]*(_\d+)?\s*[kmgt]?hz)/i;

function frequencyOf(stem: string): NameHints['frequency'] {
  const stated = statedFrequency(stem);
  if (stated) return { hz: stated, assumption: `The frequency, ${formatFrequency(stated)}, is from the file’s name.` };
  const bare = Number(CST_FREQUENCY.exec(stem)?.[1].replace(',', '.'));
  if (!(bare > 0 && bare < Infinity)) return undefined;
  const hz = guessHertz(bare);
  return { hz, assumption: `The frequency in the file’s name has no unit, and is taken as ${formatFrequency(hz)}.` };
}

export const fileStem = (path: string): string => basename(path).replace(/\.[a-z]\w{0,5}$/i, '');

export function nameHints(path: string): NameHints {
  const stem = fileStem(path);
  const family = `${dirname(resolve(path))}/${basename(path).replace(PORT_IN_NAME, '').replace(CST_FREQUENCY, '').toLowerCase()}`;
  return {
    stem,
    folder: dirname(resolve(path)).split(sep).slice(-FOLDERS_KEPT).join('/'),
    frequency: frequencyOf(stem),
    port: portInName(stem),
    set: createHash('sha256').update(family).digest('hex').slice(0, 12),
  };
}
