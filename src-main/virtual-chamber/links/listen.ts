import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';

export const LOOPBACK = '127.0.0.1';

export interface Closable {
  close(): Promise<void>;
}

/** A TCP server on loopback, by default on a free port. Closing it also ends its connections. */
export async function listen(serve: (socket: Socket) => void, port = 0): Promise<Closable & { port: number }> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    // A controller may vanish at any moment; an instrument just waits for the next.
    socket.on('error', () => socket.destroy());
    serve(socket);
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  const address = server.address();
  return {
    port: typeof address === 'object' && address ? address.port : port,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
