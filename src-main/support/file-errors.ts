import { LabError } from '../../shared/problem';

const CAUSES: Readonly<Record<string, readonly [cause: string, remedy: string]>> = {
  ENOENT: ['it or its folder does not exist', 'Check the path.'],
  ENOTDIR: ['part of its path is not a folder', 'Check the path.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  EEXIST: ['it already exists, and a session is never overwritten', 'Choose another name.'],
  EACCES: ['permission is denied', 'Check who may use it, or choose another place.'],
  EPERM: ['permission is denied', 'Check who may use it, or choose another place.'],
  EROFS: ['the disk is read-only', 'Choose another place.'],
  ENOSPC: ['the disk is full', 'Free some space and try again.'],
  EDQUOT: ['the disk quota is used up', 'Free some space and try again.'],
  EFBIG: ['it has reached the largest size allowed', 'Raise the limit, or copy it to another disk.'],
};

export const errorCode = (error: unknown): string | undefined =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;

/** A file system error in the user's words. Any other error is returned as it is. */
export function fileError(error: unknown, verb: 'read' | 'write', path: string): unknown {
  const code = errorCode(error);
  if (code === undefined || !(error instanceof Error)) return error;
  const [cause, remedy] = CAUSES[code] ?? [error.message, ''];
  return new LabError(`Cannot ${verb} ${path}: ${cause}.`, remedy);
}
