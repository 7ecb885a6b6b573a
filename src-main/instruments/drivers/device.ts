import { isLinkError } from '../link-error';
import { BRIEF_MS, type Link, type Transaction, type TransactionOptions } from '../links/link';
import { firstMatch } from '../profiles/patterns';
import type { Profile } from '../profiles/schema';
import { type ErrorSource, errorQueue, eventRegister, isCommandError, isLockError } from './error-source';
import { exchange, type MessageUnit, type Query, type ScpiReplies } from './exchange';

/** A fault that an instrument reports afresh each time it is asked must not keep us here. */
const MAX_QUEUED_ERRORS = 40;

/** One identified box, which may have several channels. */
export class Device {
  /** How often emptying the error queue, for whatever reason, has turned up a lost lock. */
  lockErrors = 0;
  /** Where this member of the family is known to stop at a lower frequency. */
  readonly maxHz?: number;
  /** Undefined until `findErrorSource` has resolved, and where there is none. */
  errorSource?: ErrorSource;
  /** What each query answered when it was tried. */
  readonly probeReplies = new Map<string, string>();
  private firstDrain?: Promise<string[]>;
  private readonly probes = new Map<string, Promise<boolean>>();
  private readonly unsupported = new Set<string>();

  constructor(
    readonly link: Link,
    readonly profile: Profile,
    readonly identity: string,
  ) {
    this.maxHz = firstMatch(profile.variants, ({ match }) => match, identity)?.maxHz;
  }

  /** One transaction. `extraMs` is for work that the instrument does before it can answer. */
  exchange(
    groups: readonly (readonly MessageUnit[])[],
    extraMs = 0,
    options: TransactionOptions = {},
  ): Promise<ScpiReplies> {
    const timeoutMs = (options.timeoutMs ?? this.link.timeoutMs) + extraMs;
    return this.link.transact(
      (transaction) => exchange(transaction, this.profile.protocol, groups, timeoutMs),
      options,
    );
  }

  /** Finds out, once, where it reports errors. Resolves to those that it held, which may be days old. */
  findErrorSource(): Promise<string[]> {
    this.firstDrain ??= this.tryErrorSources().catch((error: unknown) => {
      this.firstDrain = undefined;
      throw error;
    });
    return this.firstDrain;
  }

  /** Empties the error queue, and resolves to what it held. Leaves the link flushed. */
  async drainErrors(): Promise<string[]> {
    const isFirst = this.firstDrain === undefined;
    const earlier = await this.findErrorSource();
    if (isFirst && this.link.epoch !== undefined) return earlier;
    const errors = await this.link.transact((transaction) => this.drain(transaction));
    return isFirst ? [...earlier, ...errors] : errors;
  }

  /** Tries a query once. A protocol with no error query is not SCPI, and is taken at its profile's word. */
  async supports(query: Query): Promise<boolean> {
    const { errors, eventStatus } = this.profile.protocol;
    if (errors === undefined && eventStatus === undefined) return true;
    const known = this.probes.get(query.ask);
    if (known) return known;
    const probe = (this.probes.size === 0 ? this.drainErrors() : this.findErrorSource()).then(() => this.probe(query));
    this.probes.set(query.ask, probe);
    probe.catch(() => this.probes.delete(query.ask));
    return probe;
  }

  isKnownToLack(query: string): boolean {
    return this.unsupported.has(query);
  }

  private async tryErrorSources(): Promise<string[]> {
    const { errors, eventStatus } = this.profile.protocol;
    const register = eventStatus === undefined ? undefined : eventRegister(eventStatus);
    if (errors === undefined) {
      if (register && (await this.probe(register.query))) this.errorSource = register;
      return [];
    }
    const queue = errorQueue(errors);
    this.errorSource = undefined;
    const { reply } = await this.tryQuery(queue.query, BRIEF_MS);
    if (reply !== undefined) {
      this.errorSource = queue;
      const first = queue.errorIn(reply);
      if (first === undefined) return [];
      return [first, ...(await this.link.transact((transaction) => this.popErrors(transaction)))];
    }
    // Reading the register clears it, so that it can then tell a refusal from a lost reply.
    if (register && (await this.probe(register.query))) this.errorSource = register;
    if (await this.probe(queue.query)) this.errorSource = queue;
    return this.link.transact((transaction) => this.popErrors(transaction));
  }

  /** Silence alone may be a passing fault, and must not cost a lock or overload check for good. */
  private async probe(query: Query): Promise<boolean> {
    for (const waitMs of [query.isData ? this.link.timeoutMs : BRIEF_MS, this.link.timeoutMs]) {
      const { reply, refused } = await this.tryQuery(query, waitMs);
      if (reply !== undefined) {
        this.probeReplies.set(query.ask, reply);
        return true;
      }
      if (refused) break;
    }
    this.unsupported.add(query.ask);
    this.link.note(`${query.ask} is not supported, and is left out from now on`);
    return false;
  }

  /** Throws if the instrument answers nothing else either. */
  private tryQuery(query: Query, waitMs: number): Promise<{ reply?: string; refused?: boolean }> {
    const { link, profile } = this;
    return link.transact(async (transaction) => {
      try {
        const replies = await exchange(transaction, profile.protocol, [[query]], Math.min(waitMs, link.timeoutMs));
        return { reply: replies.get(query.ask) };
      } catch (error) {
        if (!isLinkError(error, 'timeout') && !isLinkError(error, 'garbled')) throw error;
      }
      await transaction.resynchronise();
      const refused = (await this.drain(transaction)).some(isCommandError);
      if (!refused) link.requireFlush();
      return { refused };
    });
  }

  private async drain(transaction: Transaction): Promise<string[]> {
    const errors = await this.popErrors(transaction);
    if (errors.some(isLockError)) this.lockErrors++;
    return errors;
  }

  private async popErrors(transaction: Transaction): Promise<string[]> {
    const { errorSource: source } = this;
    const errors: string[] = [];
    while (source && errors.length < MAX_QUEUED_ERRORS) {
      const [reply] = (await exchange(transaction, this.profile.protocol, [[source.query]])).values();
      const error = source.errorIn(reply);
      if (error === undefined) break;
      errors.push(error);
    }
    return errors;
  }
}
