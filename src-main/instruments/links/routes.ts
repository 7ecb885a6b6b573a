import type { BenchConfig, SerialSettings } from '../../../shared/plan/bench-schema';
import { openTcp, streamWire } from './byte-stream';
import { PrologixBus } from './prologix';
import { type Address, parseAdapter } from './resource';
import { openSerial } from './serial';
import { Turns } from './turns';
import { openVisa } from './visa';
import { openVxi11 } from './vxi11';
import type { Route } from './wire';

const alone = (flush: Route['flush'], connect: Route['connect']): Route => ({ turns: new Turns(), flush, connect });

/** Chooses the kind of link for each address of one bench. */
export class Routes {
  private bus?: PrologixBus;

  constructor(private readonly bench: Pick<BenchConfig, 'gpibAdapter' | 'visaLibrary'>) {}

  to(resource: string, address: Address, serial: SerialSettings): Route {
    const { gpibAdapter, visaLibrary } = this.bench;
    if (address.kind === 'gpib' && gpibAdapter !== undefined) {
      this.bus ??= new PrologixBus(gpibAdapter, parseAdapter(gpibAdapter));
      return this.bus.route(address.primary, address.secondary);
    }
    switch (address.kind) {
      case 'socket':
        return alone('reconnect', async (limit) => streamWire(await openTcp(address.host, address.port, limit)));
      case 'serial':
        return alone('wait', async (limit) => streamWire(await openSerial(address.path, serial, limit)));
      case 'vxi11':
        return alone('clear', (limit) => openVxi11(address, limit));
      default:
        return alone('clear', (limit) => openVisa(resource, visaLibrary, limit));
    }
  }

  async close(): Promise<void> {
    await this.bus?.close();
  }
}
