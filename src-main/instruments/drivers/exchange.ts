import { LinkError, quote } from '../link-error';
import type { Transaction } from '../links/link';
import type { Protocol } from '../profiles/schema';
import { parseNumber } from './values';

/** An AR488 has room for 128 bytes, escapes included. */
const MAX_MESSAGE_CHARS = 110;

export interface Query {
  readonly ask: string;
  /** Checked as each reply arrives, so that one out of step or garbled is noticed at once. */
  readonly accepts: (reply: string) => boolean;
  /** The reply is a trace, which is long and may be a block. It must be the message's only query. */
  readonly isData?: boolean;
}

/** A query whose answer can void the whole exchange. */
export interface StatusQuery {
  readonly query: Query;
  readonly judge: (reply: string) => LinkError | undefined;
}

/** A bare string is a setter. */
export type MessageUnit = string | Query;

/** By the text of the query. */
export type ScpiReplies = ReadonlyMap<string, string>;

export const numberQuery = (ask: string): Query => ({ ask, accepts: (reply) => parseNumber(reply) !== undefined });
export const flagQuery = (ask: string): Query => ({ ask, accepts: (reply) => /^\+?[01]$/.test(reply) });
export const wordQuery = (ask: string): Query => ({ ask, accepts: (reply) => /^["\w+-][ -:<-~]*$/.test(reply) });
export const errorQuery = (ask: string): Query => ({
  ask,
  accepts: (reply) => /^[+-]?\d+(\s*,.*|\s+".*)?$/.test(reply),
});

const textOf = (step: MessageUnit): string => (typeof step === 'string' ? step : step.ask);

export const messageText = (protocol: Protocol, steps: readonly MessageUnit[]): string =>
  steps.map(textOf).join(protocol.separator);

/** As few messages as the protocol allows. */
export function packMessages(protocol: Protocol, steps: readonly MessageUnit[]): MessageUnit[][] {
  const hasRoom = (message: readonly MessageUnit[], step: MessageUnit): boolean =>
    protocol.separator !== undefined &&
    !(protocol.oneQueryPerMessage && typeof message.at(-1) !== 'string') &&
    messageText(protocol, [...message, step]).length <= MAX_MESSAGE_CHARS;
  const messages: MessageUnit[][] = [];
  for (const step of steps) {
    const last = messages.at(-1);
    if (last && hasRoom(last, step)) last.push(step);
    else messages.push([step]);
  }
  return messages;
}

/** Sends each group in messages of its own, and reads every reply before going on. */
export async function exchange(
  transaction: Transaction,
  protocol: Protocol,
  groups: readonly (readonly MessageUnit[])[],
  timeoutMs?: number,
): Promise<ScpiReplies> {
  const replies = new Map<string, string>();
  const settersAnswer = protocol.acknowledge !== undefined || protocol.prompt !== undefined;
  for (const message of groups.flatMap((steps) => packMessages(protocol, steps))) {
    const text = messageText(protocol, message);
    await transaction.write(text);
    const awaited = message.filter((step) => settersAnswer || typeof step !== 'string');
    while (awaited.length > 0) {
      const isData = typeof awaited[0] !== 'string' && awaited[0].isData;
      const reply = await (isData ? transaction.readData(timeoutMs) : transaction.read(timeoutMs));
      const fields = isData
        ? [reply]
        : protocol.prompt === undefined
          ? split(protocol, reply, awaited.length)
          : [withoutEcho(reply, text)];
      for (const [i, step] of awaited.splice(0, fields.length).entries()) {
        judge(protocol, step, fields[i]);
        replies.set(textOf(step), fields[i]);
      }
    }
  }
  return replies;
}

/** An error's text may hold semicolons, so those in quotes and in the last field are kept. */
function split(protocol: Protocol, reply: string, most: number): string[] {
  if (protocol.separator !== ';') return [reply];
  const fields = [''];
  for (const [piece] of reply.replace(/;$/, '').matchAll(/"[^"]*"|./gs)) {
    if (piece === ';') fields.push('');
    else fields[fields.length - 1] += piece;
  }
  const rest = fields.splice(most - 1);
  return [...fields, ...(rest.length > 0 ? [rest.join(';')] : [])].map((field) => field.trim());
}

export function withoutEcho(reply: string, sent: string): string {
  const [echo, ...output] = reply.split(/[\r\n]+/);
  if (echo.trim() !== sent) throw new LinkError('garbled', `it echoed ${quote(sent)} as ${quote(echo)}`);
  return output.join('\n');
}

function judge({ acknowledge }: Protocol, step: MessageUnit, reply: string): void {
  const cause = `it answered ${quote(textOf(step))} with ${quote(reply)}`;
  if (typeof step !== 'string') {
    if (!step.accepts(reply)) throw new LinkError('garbled', cause);
  } else if (acknowledge === undefined ? /\?$|usage/i.test(reply) : reply !== acknowledge) {
    throw new LinkError('instrument-error', cause);
  }
}
