import type * as z from 'zod';
import type { Problem } from '../problem';
import { type BandReplies, bandRequests } from './band';
import { type BeamReplies, beamRequests } from './beams';
import { type BenchReplies, benchRequests } from './bench';
import { type CurveReplies, curveRequests } from './curves';
import { type ExportReplies, exportRequests } from './exports';
import { type ImportReplies, importRequests } from './imports';
import { type LibraryReplies, libraryRequests } from './library';
import { type RunReplies, runRequests } from './run';
import type { LabEvent } from './state';
import { type WorkspaceReplies, workspaceRequests } from './workspace';

/** Everything that the window or the command can ask of the main process, which parses each request first. */
export const requests = {
  ...workspaceRequests,
  ...importRequests,
  ...curveRequests,
  ...bandRequests,
  ...beamRequests,
  ...benchRequests,
  ...runRequests,
  ...libraryRequests,
  ...exportRequests,
};

export interface Replies
  extends WorkspaceReplies,
    ImportReplies,
    CurveReplies,
    BandReplies,
    BeamReplies,
    BenchReplies,
    RunReplies,
    LibraryReplies,
    ExportReplies {}

export type RequestName = keyof typeof requests;
export type Request<C extends RequestName> = z.input<(typeof requests)[C]>;
export type ParsedRequest<C extends RequestName> = z.output<(typeof requests)[C]>;

/** Errors lose their fields over IPC, so a failure travels as a value. */
export type Result<T> = { readonly ok: true; readonly value: T } | ({ readonly ok: false } & Problem);

export type Handlers<Names extends RequestName = RequestName> = {
  readonly [C in Names]: (request: ParsedRequest<C>) => Replies[C] | Promise<Replies[C]>;
};

export type FileChoice = 'patterns' | 'pattern-folder' | 'plan' | 'session' | 'profile' | 'logo';

/** The window's whole view of its host. `Dropped` is the DOM's `File`. */
export interface Bridge<Dropped> {
  readonly host: 'electron' | 'browser';
  request<C extends RequestName>(channel: C, request: Request<C>): Promise<Result<Replies[C]>>;
  /** Call it once. The host holds its events until then, and starts with the lab's state. */
  listen(listener: (event: LabEvent) => void): void;
  /** Asks the user for files, and gives paths that the main process can read. Empty if cancelled. */
  chooseFiles(choice: FileChoice): Promise<string[]>;
  /** The same for files that were dropped on the window. */
  pathsOf(files: readonly Dropped[]): Promise<string[]>;
}
