import type { EventEmitter } from 'node:events';
import { isIPv4 } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import type { Discovery, FoundInstrument } from '../../shared/bench/status';
import { toProblem } from '../../shared/problem';
import { instrumentKey } from './links/resource';
import { listSerialPorts, type SerialPortInfo } from './links/serial';
import { listVisaResources } from './links/visa';

const LISTEN_MS = 1500;

/** A service as mDNS announces it. Any machine on the network can say anything here. */
export interface Announcement {
  readonly type: string;
  readonly name: string;
  readonly host: string;
  readonly port: number;
  readonly addresses?: readonly string[];
}

export interface Searches {
  mdns(types: readonly string[]): Promise<readonly Announcement[]>;
  serial(): Promise<readonly SerialPortInfo[]>;
  visa(library: string | undefined): Promise<readonly string[]>;
}

export interface DiscoveryOptions {
  readonly visaLibrary?: string;
  /** Replaces the system's ways of searching. */
  readonly searches?: Searches;
}

/** Every LXI instrument answers VXI-11, whatever else it offers. */
const RESOURCE_ENDINGS = new Map<string, (port: number) => string>([
  ['scpi-raw', (port) => `${port}::SOCKET`],
  ['vxi-11', () => 'inst0::INSTR'],
  ['lxi', () => 'inst0::INSTR'],
  ['hislip', (port) => `hislip0${port === 4880 ? '' : `,${port}`}::INSTR`],
]);

async function listenForAnnouncements(types: readonly string[]): Promise<Announcement[]> {
  const { Bonjour } = await import('bonjour-service');
  const heard: Announcement[] = [];
  let failure: unknown;
  const onError = (error: unknown): void => {
    failure = error;
  };
  const bonjour = new Bonjour({}, onError);
  // The library leaves its socket's errors unhandled, so a busy port 5353 would end the program.
  const server: { mdns: EventEmitter } = Reflect.get(bonjour, 'server');
  server.mdns.on('error', onError);
  for (const type of types) bonjour.find({ type }, (service) => heard.push(service));
  await delay(LISTEN_MS);
  bonjour.destroy();
  if (failure && heard.length === 0) throw failure;
  return heard;
}

function announced({ type, name, host, port, addresses }: Announcement): FoundInstrument[] {
  const address = addresses?.find((text) => isIPv4(text)) ?? host;
  const ending = RESOURCE_ENDINGS.get(type);
  if (!ending || !/^[\w.-]+$/.test(address)) return [];
  return [{ resource: `TCPIP::${address}::${ending(port)}`, description: name, via: 'mdns' }];
}

/** Lists what announces itself or is known to the system. Opens nothing, and sends nothing to any instrument. */
export async function discoverInstruments(options: DiscoveryOptions = {}): Promise<Discovery> {
  const { searches = { mdns: listenForAnnouncements, serial: listSerialPorts, visa: listVisaResources } } = options;
  const ways: [string, () => Promise<FoundInstrument[]>][] = [
    ['The network', async () => (await searches.mdns([...RESOURCE_ENDINGS.keys()])).flatMap(announced)],
    [
      'Serial ports',
      async () =>
        (await searches.serial()).map(({ path, description }) => ({
          resource: `ASRL${path.replace(/^COM(?=\d+$)/, '')}::INSTR`,
          description: description || path,
          via: 'serial',
        })),
    ],
    [
      'VISA',
      async () =>
        (await searches.visa(options.visaLibrary)).map((resource) => ({
          resource,
          description: 'Listed by VISA',
          via: 'visa',
        })),
    ],
  ];
  const results = await Promise.allSettled(ways.map(([, search]) => search()));
  const found = new Map<string, FoundInstrument>();
  const notes: string[] = [];
  for (const [i, result] of results.entries()) {
    if (result.status === 'rejected')
      notes.push(`${ways[i][0]} could not be searched: ${toProblem(result.reason).problem}.`);
    else
      for (const one of result.value)
        if (!found.has(instrumentKey(one.resource))) found.set(instrumentKey(one.resource), one);
  }
  return { found: [...found.values()], notes };
}
