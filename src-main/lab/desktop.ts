import type { Saved } from '../../shared/contract/workspace';
import { assertNotSession } from '../sessions/protect';
import { safeFileName } from '../support/file-names';

export interface FileToSave {
  /** Already safe as a file name, extension included. */
  readonly suggestedName: string;
  /** For the dialog's filter: "PDF document". */
  readonly description: string;
  /** Called only once the user has chosen a place. A download has no path. */
  contents(path?: string): Promise<Uint8Array | string>;
}

/** What the lab needs from whichever host runs it. */
export interface Desktop {
  /** The files that it opens are passing copies, whose paths a plan must not keep. */
  readonly uploadsFiles?: boolean;
  /** Asks where, and writes the file. Resolves to its path or name, or to null if the user cancels. */
  save(file: FileToSave): Promise<string | null>;
  copyImage(png: Uint8Array): Promise<void>;
  moveToBin(path: string): Promise<void>;
  /** Keeps the PC awake until the returned function is called. */
  keepAwake(): () => void;
  /** A session or a plan was opened or made, for the list of recent files. */
  noteRecent(path: string): void;
}

const DESCRIPTIONS = {
  pdf: 'PDF document',
  svg: 'SVG drawing',
  png: 'PNG image',
  csv: 'CSV table',
  json: 'JSON file',
  h: 'C header',
  log: 'Traffic log',
};

/** Saves anything but a session, and never over one. */
export async function saveExport(
  desktop: Desktop,
  name: string,
  type: keyof typeof DESCRIPTIONS,
  make: FileToSave['contents'],
): Promise<Saved> {
  const contents: FileToSave['contents'] = async (path) => {
    if (path !== undefined) await assertNotSession(path);
    return make(path);
  };
  return {
    savedTo: await desktop.save({ suggestedName: safeFileName(name, type), description: DESCRIPTIONS[type], contents }),
  };
}
