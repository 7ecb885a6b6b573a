export interface FileToSave {
  /** Already safe as a file name, extension included. */
  readonly suggestedName: string;
  /** For the dialog's filter: "PDF document". */
  readonly description: string;
  /** Called only once the user has chosen a place. */
  contents(): Promise<Uint8Array | string>;
}

/** What the lab needs from whichever host runs it. */
export interface Desktop {
  /** Asks where, and writes the file. Resolves to its path or name, or to null if the user cancels. */
  save(file: FileToSave): Promise<string | null>;
  copyImage(png: Uint8Array): Promise<void>;
  /** Rejects where the system has no bin. */
  moveToBin(path: string): Promise<void>;
  /** Keeps the PC awake until the returned function is called. */
  keepAwake(): () => void;
  /** A session or a plan was opened or made, for the list of recent files. */
  noteRecent(path: string): void;
}
