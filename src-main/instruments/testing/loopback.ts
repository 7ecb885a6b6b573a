import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { eventually, temporaryFolder } from '../../testing/machine';

export interface Loopback {
  readonly port: number;
  readonly resource: string;
  readonly sockets: ReadonlySet<Socket>;
  /** Every connection so far. */
  readonly accepted: readonly Socket[];
  stop(): void;
}

/** A TCP server that lasts for the current test. */
export async function listen(
  onConnection: (socket: Socket) => void,
  host = '127.0.0.1',
  fixedPort = 0,
): Promise<Loopback> {
  const sockets = new Set<Socket>();
  const accepted: Socket[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    accepted.push(socket);
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    onConnection(socket);
  });
  await once(server.listen(fixedPort, host), 'listening');
  const address = server.address();
  const port = typeof address === 'object' && address ? address.port : 0;
  const stop = (): void => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(stop);
  return { port, resource: `TCPIP::${host}::${port}::SOCKET`, sockets, accepted, stop };
}

export function onLines(socket: Socket, handle: (line: string) => void, end: RegExp = /\n/): void {
  let input = '';
  socket.on('data', (bytes) => {
    const lines = (input + bytes.toString('latin1')).split(end);
    input = lines.pop() ?? '';
    for (const line of lines) handle(line);
  });
}

/** The path of a pseudo-terminal whose other end is a loopback server. */
export async function pseudoTerminal({ port, accepted }: Loopback): Promise<string> {
  const path = join(temporaryFolder(), 'tty');
  const socat = spawn('socat', [`pty,raw,echo=0,link=${path}`, `tcp:127.0.0.1:${port},nodelay`], { stdio: 'ignore' });
  onTestFinished(() => void socat.kill());
  await eventually(() => {
    if (!existsSync(path) || accepted.length === 0) throw new Error('socat has not started');
  });
  return path;
}
