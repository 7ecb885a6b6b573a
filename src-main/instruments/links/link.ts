import { LabError, toProblem } from '../../../shared/problem';
import type { TrafficLog } from '../traffic-log';
import { isTrouble, quote, Trouble } from '../trouble';
import { type Limit, limitOf, MAX_REPLY_BYTES, noAnswer, type Route, tooLong, type Wire } from './wire';

/** Long enough for a reply that is already on its way. */
export const BRIEF_MS = 300;
const MAX_STALE_REPLIES = 100;
const CLOSE_MS = 1000;
/** How long a reply that never came is still watched for. */
const WARY_MS = 30_000;

export interface Framing {
  /** Ends each message sent. */
  readonly terminator: string;
  /** Ends each reply of a shell. Other replies are lines. */
  readonly prompt?: string;
}

/** A question whose answer is known. Whatever arrives before that answer is stale. */
export interface Marker {
  readonly query: string;
  readonly reply: string;
}

/** The link, for the length of one transaction. */
export interface Line {
  write(text: string): Promise<void>;
  read(timeoutMs?: number): Promise<string>;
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

/** What one transaction works with. */
interface Turn {
  readonly wire: Wire;
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
}

/** One instrument's connection. It runs whole transactions, and after any failure flushes itself before the next. */
export class Link {
  framing: Framing = { terminator: '\n' };
  private marker?: Marker;
  /** Marker replies that may still arrive. */
  private markersOwed = 0;
  private wire?: Wire;
  private input = '';
  private lastSent = '';
  private inDoubt = false;
  private waryUntilMs = 0;
  private flushes = 0;
  private closed = false;

  constructor(
    readonly resource: string,
    private readonly route: Route,
    readonly timeoutMs: number,
    private readonly traffic?: TrafficLog,
  ) {}

  /** Changes whenever contact was broken, so the instrument may have restarted. Undefined while it is broken. */
  get epoch(): number | undefined {
    return this.inDoubt || !this.wire?.usable ? undefined : this.flushes;
  }

  setMarker(marker: Marker, repliesOwed: number): void {
    this.marker = marker;
    this.markersOwed = repliesOwed;
  }

  /** Makes the next transaction flush the link first. */
  distrust(): void {
    this.inDoubt = true;
  }

  note(text: string): void {
    this.traffic?.record(this.resource, 'note', text);
  }

  transact<T>(job: (line: Line) => Promise<T>, options: TransactionOptions = {}): Promise<T> {
    const { timeoutMs = this.timeoutMs, urgent, blindly = [] } = options;
    return this.route.turns.run(async (signal) => {
      if (this.closed) throw new LabError('its link is closed', 'Connect the bench again.');
      try {
        const turn = await this.begin(timeoutMs, signal, blindly);
        const result = await job({
          write: (text) => this.write(turn, text),
          read: (waitMs = timeoutMs) => this.read(turn, waitMs),
          resynchronise: () => this.resynchronise(turn),
        });
        if (performance.now() < this.waryUntilMs) await this.assertInStep(turn);
        return result;
      } catch (error) {
        this.inDoubt = true;
        this.note(toProblem(error).problem);
        throw error;
      }
    }, urgent);
  }

  close(): Promise<void> {
    return this.route.turns.run(async () => {
      const { wire } = this;
      this.closed = true;
      this.wire = undefined;
      if (wire?.usable) await wire.goLocal(limitOf(CLOSE_MS)).catch((error) => this.note(toProblem(error).problem));
      await wire?.close();
    }, true);
  }

  private async begin(timeoutMs: number, signal: AbortSignal, blindly: readonly string[]): Promise<Turn> {
    const unasked = tidy(this.input + (this.wire?.takeUnread() ?? ''));
    this.input = '';
    if (unasked) this.note(`discarded ${quote(unasked)}`);
    if (this.wire && (unasked || !this.wire.usable)) this.inDoubt = true;

    const turn = { wire: await this.connect(limitOf(timeoutMs, signal)), timeoutMs, signal };
    if (!this.inDoubt) return turn;
    this.flushes += 1;
    if (this.route.flush !== 'wait') this.markersOwed = 0;
    await turn.wire.clear(limitOf(timeoutMs, signal));
    for (const text of blindly) await this.write(turn, text);
    await this.resynchronise(turn);
    this.inDoubt = false;
    return turn;
  }

  private async connect(limit: Limit): Promise<Wire> {
    const old = this.wire;
    if (old?.usable && !(this.inDoubt && this.route.flush === 'reconnect')) return old;
    this.wire = undefined;
    await old?.close();
    this.wire = await this.route.connect(limit);
    this.note('connected');
    return this.wire;
  }

  private write({ wire, timeoutMs, signal }: Turn, text: string): Promise<void> {
    this.lastSent = text;
    this.traffic?.record(this.resource, 'sent', text);
    return wire.write(text, this.framing.terminator, limitOf(timeoutMs, signal));
  }

  private async read({ wire, timeoutMs, signal }: Turn, waitMs: number): Promise<string> {
    const limit = limitOf(waitMs, signal);
    try {
      for (;;) {
        const reply = await this.nextReply(wire, limit);
        if (!this.takeMarker(reply)) return reply;
      }
    } catch (error) {
      if (!isTrouble(error, 'timeout')) throw error;
      if (this.route.flush !== 'reconnect' && waitMs >= timeoutMs) this.waryUntilMs = performance.now() + WARY_MS;
      throw new Trouble('timeout', `it did not answer ${quote(this.lastSent)} within ${(waitMs / 1000).toFixed(1)} s`);
    }
  }

  private async resynchronise(turn: Turn): Promise<void> {
    await this.askMarker(turn);
    // That may have been the answer to an earlier attempt. Attempts that never arrived stay owed.
    try {
      while (this.markersOwed > 0) await this.skipToMarker(turn.wire, limitOf(BRIEF_MS, turn.signal));
    } catch (error) {
      if (!isTrouble(error, 'timeout')) throw error;
    }
  }

  /** If a late reply was taken for an answer, the true answer is left over. */
  private async assertInStep(turn: Turn): Promise<void> {
    if ((await this.askMarker(turn)) > 0) throw new Trouble('garbled', 'a late reply got among its answers');
  }

  /** Resolves to the number of replies that came before the marker's. */
  private async askMarker(turn: Turn): Promise<number> {
    if (!this.marker) return 0;
    this.markersOwed += 1;
    await this.write(turn, this.marker.query);
    return this.skipToMarker(turn.wire, limitOf(turn.timeoutMs, turn.signal));
  }

  private async skipToMarker(wire: Wire, limit: Limit): Promise<number> {
    for (let skipped = 0; skipped < MAX_STALE_REPLIES; skipped++) {
      if (this.takeMarker(await this.nextReply(wire, limit))) return skipped;
    }
    throw new Trouble('garbled', 'it keeps sending without being asked');
  }

  /** A torn reply may be stuck to the front of the marker. */
  private takeMarker(reply: string): boolean {
    const owed = this.markersOwed > 0 && this.marker !== undefined && reply.endsWith(this.marker.reply);
    if (owed) this.markersOwed -= 1;
    return owed;
  }

  private async nextReply(wire: Wire, limit: Limit): Promise<string> {
    for (let received = 0, late = false; ; late = performance.now() > limit.deadlineMs) {
      const reply = this.takeReply();
      if (reply !== undefined) {
        this.traffic?.record(this.resource, 'received', reply);
        return reply;
      }
      if (received > MAX_REPLY_BYTES) throw tooLong();
      if (late) throw noAnswer();
      const bytes = await wire.read(limit);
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
