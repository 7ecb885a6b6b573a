import { LabError } from '../../../shared/problem';
import type { Unit } from '../rack';
import type { Station } from '../station';
import { type Closable, LOOPBACK } from './listen';
import { PrologixAdapter } from './prologix';
import { servePortmapper, serveVxi11 } from './vxi11';
import { serveOnPseudoTerminal, serveOnSocket } from './wire';

export const LINK_KINDS = ['socket', 'vxi11', 'gateway', 'serial', 'prologix-ethernet', 'prologix-usb'] as const;
export type LinkKind = (typeof LINK_KINDS)[number];

const MAX_GPIB_ADDRESS = 30;

interface Addresses {
  /** VISA resource strings, in the order of the instruments. */
  readonly resources: readonly string[];
  readonly gpibAdapter?: string;
}

interface Context {
  readonly portmapper: boolean;
  /** Notes a server, so that it is closed with the rest. */
  keep<T extends Closable | undefined>(opening: Promise<T>): Promise<T>;
}

type Serve = (stations: readonly Station[], context: Context) => Promise<Addresses>;

const separately =
  (serve: (station: Station, context: Context) => Promise<string>): Serve =>
  async (stations, context) => {
    const resources: string[] = [];
    for (const station of stations) resources.push(await serve(station, context));
    return { resources };
  };

function onGpib(stations: readonly Station[]): Map<number, Station> {
  if (stations.length > MAX_GPIB_ADDRESS) {
    throw new LabError(
      `A GPIB bus has ${MAX_GPIB_ADDRESS} addresses, but this bench has ${stations.length} instruments.`,
      'Choose the socket or vxi11 link.',
    );
  }
  return new Map(stations.map((station, i) => [i + 1, station]));
}

async function byDeviceName(devices: Map<string, Station>, { portmapper, keep }: Context): Promise<Addresses> {
  const { port } = await keep(serveVxi11(devices));
  const mapped = portmapper && (await keep(servePortmapper(port)));
  const host = mapped ? LOOPBACK : `${LOOPBACK},${port}`;
  return { resources: [...devices.keys()].map((name) => `TCPIP::${host}::${name}::INSTR`) };
}

const behindPrologix =
  (kind: 'ETHERNET' | 'USB'): Serve =>
  async (stations, { keep }) => {
    const bus = onGpib(stations);
    const adapter = new PrologixAdapter(kind, bus);
    const gpibAdapter =
      kind === 'USB'
        ? `PRLGX-ASRL::${(await keep(serveOnPseudoTerminal(adapter))).path}::INTFC`
        : `PRLGX-TCPIP::${LOOPBACK}::${(await keep(serveOnSocket(adapter))).port}::INTFC`;
    return { gpibAdapter, resources: [...bus.keys()].map((address) => `GPIB0::${address}::INSTR`) };
  };

const SERVERS: Record<LinkKind, Serve> = {
  socket: separately(async (one, { keep }) => `TCPIP::${LOOPBACK}::${(await keep(serveOnSocket(one))).port}::SOCKET`),
  serial: separately(async (one, { keep }) => `ASRL${(await keep(serveOnPseudoTerminal(one))).path}::INSTR`),
  vxi11: (stations, context) => byDeviceName(new Map(stations.map((station, i) => [`inst${i}`, station])), context),
  gateway: (stations, context) =>
    byDeviceName(new Map([...onGpib(stations)].map(([address, station]) => [`gpib0,${address}`, station])), context),
  'prologix-ethernet': behindPrologix('ETHERNET'),
  'prologix-usb': behindPrologix('USB'),
};

/** Puts the instruments on a link. Those that have only a serial port get one, unless the link is a plain socket. */
export async function serveRack(
  units: readonly Unit[],
  link: LinkKind,
  portmapper: boolean,
): Promise<Addresses & Closable> {
  const servers: Closable[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(servers.splice(0).map((server) => server.close()));
  };
  const keep: Context['keep'] = async (opening) => {
    const server = await opening;
    if (server) servers.push(server);
    return server;
  };
  const serve = (kind: LinkKind, some: readonly Unit[]): Promise<Addresses> =>
    SERVERS[kind](
      some.map(({ station }) => station),
      { portmapper, keep },
    );
  try {
    const apart = units.filter((unit) => unit.serialOnly && link !== 'socket');
    const together = units.filter((unit) => !apart.includes(unit));
    const [main, serial] = [await serve(link, together), await serve('serial', apart)];
    const resources = units.map(
      (unit) => main.resources[together.indexOf(unit)] ?? serial.resources[apart.indexOf(unit)],
    );
    return { resources, gpibAdapter: main.gpibAdapter, close };
  } catch (error) {
    await close();
    throw error;
  }
}
