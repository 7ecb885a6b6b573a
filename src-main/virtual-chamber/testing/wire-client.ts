import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A plain TCP client for the port in a `SOCKET` resource or an `ip:` address. Text is Latin-1. */
export async function wireClient(address: string) {
  const socket = connect({ port: Number(/127\.0\.0\.1:+(\d+)/.exec(address)?.[1]), host: '127.0.0.1', noDelay: true });
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  let received = '';
  socket.setEncoding('latin1').on('data', (text: string) => {
    received += text;
  });
  const take = async (length: () => number): Promise<string> => {
    while (!(length() > 0 && length() <= received.length)) await once(socket, 'data');
    const text = received.slice(0, length());
    received = received.slice(text.length);
    return text;
  };
  const send = (text: string): void => void socket.write(text, 'latin1');
  const until = (ending: string): Promise<string> =>
    take(() => (received.includes(ending) ? received.indexOf(ending) + ending.length : 0));
  const line = async (): Promise<string> => (await until('\n')).slice(0, -1);
  return {
    socket,
    send,
    until,
    line,
    bytes: async (count: number): Promise<Buffer> => Buffer.from(await take(() => count), 'latin1'),
    ask(message: string): Promise<string> {
      send(`${message}\n`);
      return line();
    },
  };
}
