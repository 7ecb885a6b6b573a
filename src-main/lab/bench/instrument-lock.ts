import { createHash } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { realpath } from 'node:fs/promises';
import { deadlineIn, within } from '../../instruments/links/deadline';
import { type Address, parseAdapter, parseResource } from '../../instruments/links/resource';
import { socketOf } from '../../instruments/phaser/iiod';
import { type Claim, claim, type Holder } from '../../support/process-lock';

const SCPI_PORT = 5025;
const LOOKUP_MS = 1000;

interface Addressed {
  readonly resource: string;
  readonly gpibAdapter?: string;
}

/** Instruments on one GPIB adapter share its state, so the adapter is what gets locked. */
function addressOf({ resource, gpibAdapter }: Addressed): Address {
  if (/^ip:/i.test(resource)) return parseResource(socketOf(resource));
  const address = parseResource(resource.replace(/::hislip0(?=::|$)/i, '::inst0'));
  return address.kind === 'gpib' && gpibAdapter ? parseAdapter(gpibAdapter) : address;
}

/** The same for a host's name and number, a port and a link to it, and a box's raw socket, VXI-11 and HiSLIP. */
async function lockName(instrument: Addressed): Promise<string> {
  let place: unknown = instrument.resource;
  try {
    const address = addressOf(instrument);
    place = address;
    if (address.kind === 'serial') place = await realpath(address.path).catch(() => address.path.toUpperCase());
    if (address.kind === 'visa') place = address.name.toLowerCase();
    if (address.kind === 'socket' || address.kind === 'vxi11') {
      const part = address.kind === 'socket' ? address.port : `${address.corePort ?? ''}${address.device}`;
      const found = await within(deadlineIn(LOOKUP_MS), lookup(address.host, 4)).catch(() => undefined);
      place = [found?.address ?? address.host, part === 'inst0' ? SCPI_PORT : part];
    }
  } catch {
    // A wrong resource is explained when it is opened.
  }
  return `aflab-instrument-${createHash('sha256').update(JSON.stringify(place)).digest('hex').slice(0, 20)}`;
}

/** Keeps other processes on this PC from these instruments. `taken` is then a resource. */
export async function claimInstruments(
  instruments: readonly Addressed[],
  holder: Holder,
  askToStop = false,
): Promise<Claim> {
  const names = await Promise.all(instruments.map(lockName));
  const lock = await claim([...new Set(names)], holder, { askToStop });
  return 'taken' in lock ? { ...lock, taken: instruments[names.indexOf(lock.taken)].resource } : lock;
}
