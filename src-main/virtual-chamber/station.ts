import type { Device } from './devices/device';
import { type FaultKind, FaultSchedule, isLinkFault, type LinkFault, type Mishap } from './faults';
import type { ChamberModel } from './physics/model';
import { waitUntil } from './waiting';

/** Input beyond this without a terminator is thrown away, as by a full input buffer. */
const MAX_MESSAGE_BYTES = 1 << 20;

/** The controller's end of a link. */
export interface Peer {
  reply(text: string): void;
  /** Breaks the connection, on links that have one. */
  drop(): void;
}

/** One controller's conversation with an instrument. */
export interface Connection {
  /** `end` is GPIB's EOI or VXI-11's END, which closes a message as a terminator does. */
  write(text: string, end?: boolean): void;
  /** Device clear: forgets unfinished input, and every reply still to come. */
  clear(): void;
}

/** Corrupts the longest number, so that a lenient parser would read a wrong value and not fail. */
function garble(reply: string): string {
  const longest = (reply.match(/\d[\d.]*/g) ?? ['']).reduce((a, b) => (b.length > a.length ? b : a));
  return reply.replace(longest, `${longest.slice(0, 1)}\xbf%${longest.slice(2)}`);
}

/** An instrument as a link meets it: it takes one message at a time, takes time over each, and has faults. */
export class Station {
  readonly faults = new FaultSchedule();
  /** The faults that have struck so far. */
  readonly struck: FaultKind[] = [];
  private queue: Promise<void> = Promise.resolve();

  constructor(
    readonly device: Device,
    private readonly model: ChamberModel,
  ) {}

  canSuffer(kind: FaultKind): boolean {
    return isLinkFault(kind) || this.device.ailments?.[kind] !== undefined;
  }

  mend(): void {
    this.faults.clear();
    for (const ailment of Object.values(this.device.ailments ?? {})) ailment('over');
  }

  connect(peer: Peer): Connection {
    let unfinished = '';
    /** Replaced by a device clear, which so cuts off the messages that came before it. */
    let outbox = { late: '' };
    const take = async (message: string, own: typeof outbox): Promise<void> => {
      const { reply = '', fault } = await this.exchange(message);
      if (own !== outbox) return;
      // A late reply comes at the worst moment: just after the next question.
      if (own.late !== '') peer.reply(own.late);
      own.late = fault === 'late-reply' ? reply : '';
      if (fault === 'drop') peer.drop();
      else if (reply !== '' && (fault === undefined || fault === 'garble')) peer.reply(reply);
    };
    return {
      write: (text, end = false) => {
        const { messages, rest } = this.device.split(unfinished + text);
        if (end && rest !== '') messages.push(rest);
        unfinished = end || rest.length > MAX_MESSAGE_BYTES ? '' : rest;
        const own = outbox;
        for (const message of messages) this.queue = this.queue.then(() => take(message, own));
      },
      clear() {
        unfinished = '';
        outbox = { late: '' };
      },
    };
  }

  private async exchange(message: string): Promise<{ reply?: string; fault?: LinkFault }> {
    await waitUntil(this.model.nowMs() + this.model.timing.messageMs);
    const due = this.faults.due(this.model.readings);
    for (const mishap of due) {
      if (isLinkFault(mishap.kind)) continue;
      this.device.ailments?.[mishap.kind]?.(mishap.persistent ? 'persistent' : 'once');
      this.strike(mishap);
    }
    const mishap = due.find(({ kind }) => isLinkFault(kind));
    const fault = mishap && isLinkFault(mishap.kind) ? mishap.kind : undefined;
    const deaf = mishap?.persistent && (fault === 'timeout' || fault === 'drop');
    const reply = deaf ? '' : await this.device.execute(message);
    if (!mishap || reply === undefined) return { reply };
    this.strike(mishap);
    return { reply: fault === 'garble' ? garble(reply) : reply, fault };
  }

  private strike(mishap: Mishap): void {
    this.faults.spend(mishap);
    this.struck.push(mishap.kind);
  }
}
