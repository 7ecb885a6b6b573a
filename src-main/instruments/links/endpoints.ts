import type { GeneratorBench, SerialSettings } from '../../../shared/plan/bench-schema';
import { openTcp, streamTransport } from './byte-stream';
import { Mutex } from './mutex';
import { PrologixBus } from './prologix';
import { type Address, parseAdapter } from './resource';
import { openSerial } from './serial';
import type { Endpoint } from './transport';
import { openVisa } from './visa';
import { openVxi11 } from './vxi11';

const alone = (flush: Endpoint['flush'], connect: Endpoint['connect']): Endpoint => ({
  mutex: new Mutex(),
  flush,
  connect,
});

/** Chooses the kind of link for each address of one bench. */
export class Endpoints {
  private bus?: PrologixBus;

  constructor(private readonly bench: Pick<GeneratorBench, 'gpibAdapter' | 'visaLibrary'>) {}

  to(resource: string, address: Address, serial: SerialSettings): Endpoint {
    const { gpibAdapter, visaLibrary } = this.bench;
    if (address.kind === 'gpib' && gpibAdapter !== undefined) {
      this.bus ??= new PrologixBus(gpibAdapter, parseAdapter(gpibAdapter));
      return this.bus.endpoint(address.primary, address.secondary);
    }
    switch (address.kind) {
      case 'socket':
        return alone('reconnect', async (deadline) =>
          streamTransport(await openTcp(address.host, address.port, deadline)),
        );
      case 'serial':
        return alone('wait', async (deadline) => streamTransport(await openSerial(address.path, serial, deadline)));
      case 'vxi11':
        return alone('clear', (deadline) => openVxi11(address, deadline));
      default:
        return alone('clear', (deadline) => openVisa(resource, visaLibrary, deadline));
    }
  }

  async close(): Promise<void> {
    await this.bus?.close();
  }
}
