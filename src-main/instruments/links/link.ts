import { setTimeout as delay } from 'node:timers/promises';
import { LabError, toProblem } from '../../../shared/problem';
import { isLinkError, LinkError, quote } from '../link-error';
import type { TrafficLog } from '../traffic-log';
import { findData } from './data-reply';
import { type Deadline, deadlineIn, interrupted, noAnswer } from './deadline';
import { type Endpoint, MAX_DATA_BYTES, MAX_REPLY_BYTES, type Transport, tooLong } from './transport';

/** Long enough for a reply that is already on its way. */
export const BRIEF_MS = 300;
const MAX_STALE_REPLIES = 100;
const CLOSE_MS = 1000;
/** How long a reply that never came is still watched for. */
const LATE_REPLY_WATCH_MS = 30_000;

export interface Framing {
  /** Ends each message sent. */
  readonly terminator: string;
  /** Ends each reply of a shell. Other replies are lines. */
  readonly prompt?: string;
}

/** A question whose answer is known. Whatever arrives before that answer is stale. */
export interface SyncQuery {
  readonly query: string;
  readonly reply: string;
}

/** The link, for the length of one transaction. */
export interface Transaction {
  write(text: string): Promise<void>;
  read(timeoutMs?: number): Promise<string>;
  /** A long line, or the contents of an IEEE 488.2 block. The timeout starts again whenever bytes arrive. */
  readData(timeoutMs?: number): Promise<string>;
  /** Exactly so many bytes, with the same timeout. */
  readBytes(count: number, timeoutMs?: number): Promise<string>;
  /** Waits, unless RF off needs the link. */
  pause(waitMs: number): Promise<void>;
  /** Discards the replies to everything sent so far. */
  resynchronise(): Promise<void>;
}

export interface TransactionOptions {
  readonly timeoutMs?: number;
  /** Cuts short whatever hangs ahead of it. */
  readonly urgent?: boolean;
  /** Sent before a link in doubt is resynchronised: an instrument that cannot answer may still obey. */
  readonly blindly?: readonly string[];
}

/** The open transport, and the bounds of one transaction on it. */
interface Connection {
  readonly transport: Transport;
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
}

/** One instrument's connection. It runs whole transactions, and after any failure flushes itself before the next. */
export class Link {
  framing: Framing = { terminator: '\n' };
  private sync?: SyncQuery;
  /** Sync query replies that may still arrive. */
  private pendingSyncReplies = 0;
  private transport?: Transport;
  private input = '';
  private lastSent = '';
  private needsFlush = false;
  private watchUntilMs = 0;
  private flushes = 0;
  private closed = false;

  constructor(
    readonly resource: string,
    private readonly endpoint: Endpoint,
    readonly timeoutMs: number,
    private readonly traffic?: TrafficLog,
  ) {}

  /** Changes whenever contact was broken, so the instrument may have restarted. Undefined while it is broken. */
  get epoch(): number | undefined {
    return this.needsFlush || !this.transport?.usable ? undefined : this.flushes;
  }

  setSyncQuery(sync: SyncQuery, repliesOwed: number): void {
    this.sync = sync;
    this.pendingSyncReplies = repliesOwed;
  }

  /** Makes the next transaction flush the link first. */
  requireFlush(): void {
    this.needsFlush = true;
  }

  /** Cuts short whatever still hangs on it, after a short grace and `extraMs`. */
  hurry(extraMs: number): void {
    this.endpoint.mutex.hurry(extraMs);
  }

  note(text: string): void {
    this.traffic?.record(this.resource, 'note', text);
  }

  transact<T>(job: (line: Transaction) => Promise<T>, options: TransactionOptions = {}): Promise<T> {
    const { timeoutMs = this.timeoutMs, urgent, blindly = [] } = options;
    return this.endpoint.mutex.run(async (signal) => {
      if (this.closed) throw new LabError('its link is closed', 'Connect the bench again.');
      try {
        const connection = await this.begin(timeoutMs, signal, blindly);
        const result = await job({
          write: (text) => this.write(connection, text),
          read: (waitMs = timeoutMs) => this.read(connection, waitMs),
          readData: (waitMs = timeoutMs) => this.readData(connection, waitMs),
          readBytes: (count, waitMs = timeoutMs) => this.readBytes(connection, count, waitMs),
          pause: (waitMs) => delay(waitMs, undefined, { signal }).catch(() => Promise.reject(interrupted())),
          resynchronise: () => this.resynchronise(connection),
        });
        if (performance.now() < this.watchUntilMs) await this.assertInStep(connection);
        return result;
      } catch (error) {
        this.needsFlush = true;
        this.note(toProblem(error).problem);
        throw error;
      }
    }, urgent);
  }

  close(): Promise<void> {
    return this.endpoint.mutex.run(async () => {
      const { transport } = this;
      this.closed = true;
      this.transport = undefined;
      if (transport?.usable)
        await transport.goLocal(deadlineIn(CLOSE_MS)).catch((error) => this.note(toProblem(error).problem));
      await transport?.close();
    }, true);
  }

  private async begin(timeoutMs: number, signal: AbortSignal, blindly: readonly string[]): Promise<Connection> {
    const unasked = tidy(this.input + (this.transport?.takeUnread() ?? ''));
    this.input = '';
    if (unasked) this.note(`discarded ${quote(unasked)}`);
    if (this.transport && (unasked || !this.transport.usable)) this.needsFlush = true;

    const connection = { transport: await this.connect(deadlineIn(timeoutMs, signal)), timeoutMs, signal };
    if (!this.needsFlush) return connection;
    this.flushes += 1;
    const cleared = await connection.transport.clear(deadlineIn(timeoutMs, signal));
    if (cleared || this.endpoint.flush === 'reconnect') this.pendingSyncReplies = 0;
    for (const text of blindly) await this.write(connection, text);
    await this.resynchronise(connection);
    this.needsFlush = false;
    return connection;
  }

  private async connect(deadline: Deadline): Promise<Transport> {
    const old = this.transport;
    if (old?.usable && !(this.needsFlush && this.endpoint.flush === 'reconnect')) return old;
    this.transport = undefined;
    await old?.close();
    this.transport = await this.endpoint.connect(deadline);
    this.note('connected');
    return this.transport;
  }

  private write({ transport, timeoutMs, signal }: Connection, text: string): Promise<void> {
    this.lastSent = text;
    this.traffic?.record(this.resource, 'sent', text);
    return transport.write(text, this.framing.terminator, deadlineIn(timeoutMs, signal));
  }

  private read(connection: Connection, waitMs: number): Promise<string> {
    const deadline = deadlineIn(waitMs, connection.signal);
    return this.awaitReply(connection, waitMs, async () => {
      for (;;) {
        const reply = await this.nextReply(connection.transport, deadline);
        if (!this.takeSyncReply(reply)) return reply;
      }
    });
  }

  private async readData(connection: Connection, waitMs: number): Promise<string> {
    await this.awaitReply(connection, waitMs, () =>
      this.fill(connection, waitMs, () => findData(this.input) !== undefined),
    );
    const { start = 0, end = 0 } = findData(this.input) ?? {};
    // A line feed left unread would make the instrument report an interrupted query.
    await this.fill(connection, BRIEF_MS, () => this.input.length > end).catch((error: unknown) => {
      if (!isLinkError(error, 'timeout')) throw error;
    });
    return this.take(end).slice(start);
  }

  private async readBytes(connection: Connection, count: number, waitMs: number): Promise<string> {
    await this.awaitReply(connection, waitMs, () => this.fill(connection, waitMs, () => this.input.length >= count));
    return this.take(count);
  }

  private async fill({ transport, signal }: Connection, waitMs: number, isEnough: () => boolean): Promise<void> {
    while (!isEnough()) {
      if (this.input.length > MAX_DATA_BYTES) throw tooLong(MAX_DATA_BYTES);
      const deadline = deadlineIn(waitMs, signal);
      this.input += await (transport.readRaw?.(deadline, this.input.trim() !== '') ?? transport.read(deadline));
    }
  }

  private take(count: number): string {
    const bytes = this.input.slice(0, count);
    this.input = this.input.slice(count);
    this.traffic?.record(this.resource, 'received', bytes);
    return bytes;
  }

  private async awaitReply<T>({ timeoutMs }: Connection, waitMs: number, receive: () => Promise<T>): Promise<T> {
    try {
      return await receive();
    } catch (error) {
      if (!isLinkError(error, 'timeout')) throw error;
      if (this.endpoint.flush !== 'reconnect' && waitMs >= timeoutMs)
        this.watchUntilMs = performance.now() + LATE_REPLY_WATCH_MS;
      throw new LinkError(
        'timeout',
        `it did not answer ${quote(this.lastSent)} within ${(waitMs / 1000).toFixed(1)} s`,
      );
    }
  }

  private async resynchronise(connection: Connection): Promise<void> {
    await this.sendSyncQuery(connection);
    // That may have been the answer to an earlier attempt.
    // An attempt whose answer never comes stays counted, since it may yet arrive.
    try {
      while (this.pendingSyncReplies > 0)
        await this.skipToSyncReply(connection.transport, deadlineIn(BRIEF_MS, connection.signal));
    } catch (error) {
      if (!isLinkError(error, 'timeout')) throw error;
    }
  }

  /** If a late reply was taken for an answer, the true answer is left over. */
  private async assertInStep(connection: Connection): Promise<void> {
    if ((await this.sendSyncQuery(connection)) > 0)
      throw new LinkError('garbled', 'a late reply got among its answers');
  }

  /** Resolves to the number of replies that came before the sync query's. */
  private async sendSyncQuery(connection: Connection): Promise<number> {
    if (!this.sync) return 0;
    this.pendingSyncReplies += 1;
    await this.write(connection, this.sync.query);
    return this.skipToSyncReply(connection.transport, deadlineIn(connection.timeoutMs, connection.signal));
  }

  private async skipToSyncReply(transport: Transport, deadline: Deadline): Promise<number> {
    for (let skipped = 0; skipped < MAX_STALE_REPLIES; skipped++) {
      if (this.takeSyncReply(await this.nextReply(transport, deadline))) return skipped;
    }
    throw new LinkError('garbled', 'it keeps sending without being asked');
  }

  /** A torn reply may be stuck to the front of the sync reply. */
  private takeSyncReply(reply: string): boolean {
    const owed = this.pendingSyncReplies > 0 && this.sync !== undefined && reply.endsWith(this.sync.reply);
    if (owed) this.pendingSyncReplies -= 1;
    return owed;
  }

  private async nextReply(transport: Transport, deadline: Deadline): Promise<string> {
    for (let received = 0, late = false; ; late = performance.now() > deadline.atMs) {
      const reply = this.takeReply();
      if (reply !== undefined) {
        this.traffic?.record(this.resource, 'received', reply);
        return reply;
      }
      if (received > MAX_REPLY_BYTES) throw tooLong();
      if (late) throw noAnswer();
      const bytes = await transport.read(deadline);
      received += bytes.length;
      this.input += bytes;
    }
  }

  private takeReply(): string | undefined {
    const { prompt } = this.framing;
    if (prompt === undefined) this.input = this.input.replace(/^[\s\0]+/, '');
    const end = prompt === undefined ? this.input.search(/[\r\n]/) : this.input.indexOf(prompt);
    if (end < 0) return undefined;
    const reply = this.input.slice(0, end);
    this.input = this.input.slice(end + (prompt?.length ?? 1));
    return tidy(reply);
  }
}

/** Some analyzers pad their replies with NUL bytes. */
const tidy = (text: string): string => text.replace(/^[\s\0]+/, '').replace(/[\s\0]{1,64}$/, '');
