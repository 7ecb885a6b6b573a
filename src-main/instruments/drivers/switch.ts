import { setTimeout as delay } from 'node:timers/promises';
import type { InstrumentSnapshot } from '../../../shared/bench/status';
import type { Instrument } from '../instrument';
import { inContext, LinkError, quote } from '../link-error';
import type { SwitchProfile } from '../profiles/analyzer-schema';
import type { Device } from './device';
import { Driver } from './driver';
import { parseNumber } from './values';

/** One output of an RF switch. */
export class SwitchDriver extends Driver implements Instrument {
  constructor(
    resource: string,
    device: Device,
    readonly profile: SwitchProfile,
    readonly channel: number,
  ) {
    super({ id: 'switch', resource }, device, channel);
  }

  prepare(): Promise<void> {
    return inContext(this, async () => {
      await this.makeContact();
      await this.scpi.trySend(this.profile.setup);
      this.prepared = true;
    });
  }

  /** Resolves once the path has settled. */
  close(): Promise<void> {
    return inContext(this, async () => {
      await this.device.findErrorSource();
      await this.scpi.run({ commands: [this.profile.close], wait: true });
      await delay(this.profile.settleMs);
      await this.expect(true);
    });
  }

  /** Does nothing on a switch that connects one output at a time by itself. */
  open(): Promise<void> {
    const { open } = this.profile;
    return inContext(this, async () => {
      if (open === undefined) return;
      await this.device.findErrorSource();
      await this.scpi.run({ commands: [open], wait: true });
      await this.expect(false);
    });
  }

  assertClosed(): Promise<void> {
    return inContext(this, () => this.expect(true));
  }

  /** Undefined where the switch cannot tell. */
  async isClosed(): Promise<boolean | undefined> {
    const reply = await this.scpi.readWord(this.profile.query, (ask) => ({
      ask,
      accepts: (text) => /^[ -~]+$/.test(text),
    }));
    const wanted = this.scpi.text(this.profile.reply);
    if (reply === undefined) return undefined;
    return reply.toUpperCase() === wanted.toUpperCase() || parseNumber(reply) === Number(wanted);
  }

  snapshot(): Promise<InstrumentSnapshot> {
    return inContext(this, () => this.snapshotOf('unknown', []));
  }

  recover(): Promise<{ phaseLost: boolean }> {
    return this.prepare().then(() => ({ phaseLost: false }));
  }

  private async expect(closed: boolean): Promise<void> {
    if ((await this.isClosed()) !== !closed) return;
    const query = quote(this.scpi.text(this.profile.query ?? ''));
    const cause = `${query} shows that output ${this.channel} is ${closed ? 'not' : 'still'} connected`;
    throw new LinkError('instrument-error', cause, 'Check the switch, and the "query" and "reply" of its profile.');
  }
}
