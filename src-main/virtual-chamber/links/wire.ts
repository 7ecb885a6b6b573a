import { spawn } from 'node:child_process';
import { LabError } from '../../../shared/problem';
import type { Peer } from '../station';
import { type Closable, listen } from './listen';

/** Whatever sits at the far end of a plain byte stream: an instrument or a GPIB adapter. */
export interface Endpoint {
  connect(peer: Peer): { write(text: string): void };
}

export function serveOnSocket(endpoint: Endpoint): Promise<Closable & { port: number }> {
  return listen((socket) => {
    const connection = endpoint.connect({
      reply: (text) => socket.write(text, 'latin1'),
      drop: () => socket.destroy(),
    });
    socket.on('data', (bytes) => connection.write(bytes.toString('latin1')));
  });
}

/** A serial port for the endpoint. A serial line has no connection to drop, so a drop only loses the reply. */
export function serveOnPseudoTerminal(endpoint: Endpoint): Promise<Closable & { path: string }> {
  const socat = spawn('socat', ['-d', '-d', 'PTY,raw,echo=0', 'STDIO']);
  const ended = new Promise<void>((resolve) => socat.on('close', () => resolve()));
  const close = (): Promise<void> => {
    socat.kill();
    return ended;
  };
  const connection = endpoint.connect({ reply: (text) => socat.stdin.write(text, 'latin1'), drop() {} });
  socat.stdout.on('data', (bytes: Buffer) => connection.write(bytes.toString('latin1')));
  socat.stdin.on('error', close);
  return new Promise((resolve, reject) => {
    let log = '';
    const fail = (cause: string): void =>
      reject(
        new LabError(
          `The virtual chamber could not make a serial port with socat: ${cause}.`,
          'Install socat, or choose a network link.',
        ),
      );
    socat.on('error', (error) => fail(error.message));
    socat.on('close', () => fail(log.trim() || 'it ended at once'));
    socat.stderr.on('data', (bytes: Buffer) => {
      log += bytes.toString();
      const path = /PTY is (\S+)[\s\S]*starting data transfer/.exec(log)?.[1];
      if (path) resolve({ path, close });
    });
  });
}
