import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Page } from '@playwright/test';

export type Action = () => Promise<unknown>;

/** One launch of the app, with what differs between Electron and a browser. */
export interface Host {
  readonly page: Page;
  /** The main process. */
  readonly process: ChildProcess;
  chooseFiles(paths: readonly string[], click: Action): Promise<void>;
  /** Resolves to the file's path in `folder`, under the name that the app suggested. */
  savedFile(folder: string, click: Action): Promise<string>;
  /** A PNG, or undefined if the clipboard holds no image. */
  clipboardImage(): Promise<Buffer | undefined>;
  /** Quits as a user would, if it still runs. */
  close(): Promise<void>;
}

export const hasExited = (child: ChildProcess): boolean => child.exitCode !== null || child.signalCode !== null;

/** Resolves to the exit code. */
export async function exited(child: ChildProcess): Promise<number | null> {
  if (!hasExited(child)) await once(child, 'exit');
  return child.exitCode;
}
