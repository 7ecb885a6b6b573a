import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const newToken = (): string => randomBytes(24).toString('hex');

function sameText(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * The request's path after `/TOKEN/`, or undefined if it is refused. The token keeps out other users of the PC, the
 * Host check a site whose name now points here, and the Origin check every other page.
 * The token is in the path because a cookie would also be sent to every other port on this PC.
 */
export function admittedPath(request: IncomingMessage, token: string): string | undefined {
  const { host, origin, upgrade } = request.headers;
  const port = request.socket.localPort;
  if (host !== `127.0.0.1:${port}` && host !== `localhost:${port}`) return undefined;
  // Browsers leave Origin out only when they read a file.
  const mayOmitOrigin = request.method === 'GET' && upgrade === undefined;
  if (origin === undefined ? !mayOmitOrigin : origin !== `http://${host}`) return undefined;
  const [path] = (request.url ?? '').split('?');
  const prefix = `/${token}/`;
  return sameText(path.slice(0, prefix.length), prefix) ? path.slice(prefix.length) : undefined;
}
