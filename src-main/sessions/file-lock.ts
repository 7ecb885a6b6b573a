import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename } from 'node:path';
import { LabError } from '../../shared/problem';
import { errorCode } from '../support/file-errors';

const MACOS_O_EXLOCK = 0x20;
/** Node versions pad a shorter abstract socket name in different ways. */
const ABSTRACT_NAME_LENGTH = 107;

function lockByName(name: string): Promise<() => void> {
  const server = createServer((socket) => socket.destroy()).unref();
  const address = process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(ABSTRACT_NAME_LENGTH, '-');
  return new Promise((resolve, reject) => {
    server.once('error', reject);
    server.listen(address, () => resolve(() => server.close()));
  });
}

/**
 * Claims an open file for this process, and resolves to a function that lets it go. The system holds the claim, so
 * it ends with the process however that dies, and no stale lock file is ever left behind.
 */
export async function lockFile(descriptor: number, path: string): Promise<() => void> {
  try {
    if (process.platform === 'darwin') {
      const held = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | MACOS_O_EXLOCK);
      return () => closeSync(held);
    }
    const { dev, ino } = fstatSync(descriptor, { bigint: true });
    return await lockByName(`aflab-session-${dev}-${ino}`);
  } catch (error) {
    if (errorCode(error) !== 'EADDRINUSE' && errorCode(error) !== 'EAGAIN') throw error;
    throw new LabError(`${basename(path)} is in use: another run is writing it.`, 'Let that run finish, or stop it.');
  }
}
