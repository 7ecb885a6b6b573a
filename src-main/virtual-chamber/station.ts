import type { Client, Device } from './devices/device';
import { type FaultKind, FaultSchedule, isLinkFault, type LinkFault, type ScheduledFault } from './faults';
import type { Timekeeper } from './physics/options';
import { waitUntil } from './waiting';

/** Input beyond this without a terminator is thrown away, as by a full input buffer. */
const MAX_MESSAGE_BYTES = 1 << 20;

/** The controller's end of a link. */
export interface Peer extends Client {
  reply(text: string): void;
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
  /** The faults injected so far. */
  readonly injected: FaultKind[] = [];
  private queue: Promise<void> = Promise.resolve();
  private clearPending = false;
  private lastPeer?: Peer;

  constructor(
    readonly device: Device,
    private readonly model: Timekeeper,
  ) {}

  supportsFault(kind: FaultKind): boolean {
    return isLinkFault(kind) || this.device.deviceFaults?.[kind] !== undefined;
  }

  clearFaults(): void {
    this.faults.clear();
    for (const deviceFault of Object.values(this.device.deviceFaults ?? {})) deviceFault('over');
  }

  connect(peer: Peer): Connection {
    if (this.device.servesOneClient) this.lastPeer?.drop();
    this.lastPeer = peer;
    let unfinished = '';
    /** Replaced by a device clear, which so cuts off the messages that came before it. */
    let outbox = { late: '' };
    const take = async (message: string, own: typeof outbox): Promise<void> => {
      const { reply = '', fault } = await this.exchange(message, peer);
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
      clear: () => {
        unfinished = '';
        outbox = { late: '' };
        this.queueClear();
      },
    };
  }

  /** A device clear is a flag, so several that arrive while the instrument is busy count as one. */
  private queueClear(): void {
    if (this.clearPending) return;
    this.clearPending = true;
    this.queue = this.queue.then(() => {
      this.clearPending = false;
      return this.device.clear?.();
    });
  }

  private async exchange(message: string, peer: Peer): Promise<{ reply?: string; fault?: LinkFault }> {
    const freeAtMs = Math.max(this.model.nowMs(), this.device.selfAlignment?.endsAtMs ?? 0);
    await waitUntil(freeAtMs + this.model.timing.messageMs);
    const due = this.faults.due(this.model.readings);
    for (const scheduled of due) {
      if (isLinkFault(scheduled.kind)) continue;
      this.device.deviceFaults?.[scheduled.kind]?.(scheduled.persistent ? 'persistent' : 'once');
      this.noteInjected(scheduled);
    }
    const scheduled = due.find(({ kind }) => isLinkFault(kind));
    const fault = scheduled && isLinkFault(scheduled.kind) ? scheduled.kind : undefined;
    const deaf = scheduled?.persistent && (fault === 'timeout' || fault === 'drop');
    const reply = deaf ? '' : await this.device.execute(message, peer);
    if (!scheduled || reply === undefined) return { reply };
    this.noteInjected(scheduled);
    return { reply: fault === 'garble' ? garble(reply) : reply, fault };
  }

  private noteInjected(scheduled: ScheduledFault): void {
    this.faults.spend(scheduled);
    this.injected.push(scheduled.kind);
  }
}
