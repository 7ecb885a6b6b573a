import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { basename, join } from 'node:path';
import { LabError } from '../../shared/problem';
import { errorCode } from '../support/file-errors';

/** Not the user's temporary folder, which may differ between two runs. */
const SOCKET_FOLDER = '/tmp';

async function listenAt(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path, writableAll: true }), 'listening');
  return server;
}

/** A socket that nobody listens on was left by a process that died, and is cleared away. */
async function isHeld(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    if (errorCode(error) !== 'ECONNREFUSED' && errorCode(error) !== 'ENOENT') return true;
    await rm(path, { force: true }).catch(() => undefined);
    return false;
  } finally {
    socket.destroy();
  }
}

/** Listens first and looks for rivals after, so that two claims at once cannot both succeed. */
async function claimBySocket(name: string): Promise<Server | undefined> {
  const own = `${name}-${randomBytes(4).toString('hex')}`;
  const server = await listenAt(join(SOCKET_FOLDER, own));
  const rivals = (await readdir(SOCKET_FOLDER)).filter((other) => other.startsWith(`${name}-`) && other !== own);
  const held = await Promise.all(rivals.map((rival) => isHeld(join(SOCKET_FOLDER, rival))));
  if (!held.includes(true)) return server;
  server.close();
  return undefined;
}

async function claimByPipe(name: string): Promise<Server | undefined> {
  try {
    return await listenAt(`\\\\.\\pipe\\${name}`);
  } catch (error) {
    if (errorCode(error) === 'EADDRINUSE') return undefined;
    throw error;
  }
}

/**
 * Claims an open file for this process, and resolves to a function that lets it go. The claim is a listening socket,
 * so it ends with the process however that dies, and a crash never leaves a file locked.
 */
export async function lockFile(descriptor: number, path: string): Promise<() => void> {
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  const claim = process.platform === 'win32' ? claimByPipe : claimBySocket;
  const server = await claim(`aflab-session-${dev}-${ino}`);
  if (server) return () => server.close();
  throw new LabError(`${basename(path)} is in use: another run is writing it.`, 'Let that run finish, or stop it.');
}
