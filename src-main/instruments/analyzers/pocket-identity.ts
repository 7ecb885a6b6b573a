import { LabError } from '../../../shared/problem';
import { Device } from '../drivers/device';
import { connect, identify } from '../drivers/identify';
import { LinkError, quote } from '../link-error';
import type { Link } from '../links/link';
import type { Profile } from '../profiles/schema';
import { NOTHING, REGISTER, readRegisters } from './v2-protocol';

const TRIES = 3;
const SETTLE_MS = 100;
const PROMPT = 'ch> ';
const BOOT_LOADER = 0xff;
/** The virtual chamber's has no text to name itself in, and so gives a protocol version that no firmware has. */
const VIRTUAL_PROTOCOL = 0x56;

type Kind = 'nanovna' | 'nanovna-v2';

export const pocketKindOf = (profile: Profile | undefined): Kind | undefined =>
  profile?.role === 'network-analyzer' && typeof profile.commands === 'string' ? profile.commands : undefined;

/** To a V2 any text is a string of opcodes, but a bare CR is safe on both: a V2 answers 2, and a shell its prompt. */
async function askKind(link: Link, isResent: boolean): Promise<Kind> {
  link.framing = { terminator: '', prompt: PROMPT };
  if (isResent) await link.transact((line) => line.write(NOTHING).then(() => line.pause(SETTLE_MS)));
  return link.transact(async (line) => {
    await line.write('\r');
    const first = await line.readBytes(1);
    if (first === '2') return 'nanovna-v2';
    if (first === PROMPT[0]) await line.readBytes(PROMPT.length - 1);
    else await line.read();
    return 'nanovna';
  });
}

async function findKind(link: Link, expected: Kind): Promise<Kind> {
  for (let tries = 1; ; tries++) {
    try {
      return await askKind(link, tries > 1 || expected === 'nanovna-v2');
    } catch (error) {
      if (!(error instanceof LinkError) || tries === TRIES) throw error;
    }
  }
}

async function v2Identity(link: Link): Promise<string> {
  const { variant, protocol, hardware, major, minor } = REGISTER;
  const [kind, version, board, ...firmware] = await link.transact((line) =>
    readRegisters(line, [variant, protocol, hardware, major, minor]),
  );
  if (firmware[0] === BOOT_LOADER) throw new LabError('it is in its boot loader', 'Switch it off and on again.');
  if (kind !== 2) throw new LinkError('garbled', `it gives its variant as ${kind}, where a NanoVNA V2 gives 2`);
  const model = board === 2 && firmware.join() === '2,2' ? 'LiteVNA' : board >= 4 ? 'NanoVNA V2 Plus4' : 'NanoVNA V2';
  return `${version === VIRTUAL_PROTOCOL ? 'VIRTUAL ' : ''}${model}, hardware ${board}, firmware ${firmware.join('.')}`;
}

/** Finds out which of the pocket analyzers it is, whichever of their profiles was named. */
export async function identifyPocket(link: Link, named: Profile, known: readonly Profile[]): Promise<Device> {
  await connect(link);
  const kind = await findKind(link, pocketKindOf(named) ?? 'nanovna');
  const profile = [named, ...known].find((each) => pocketKindOf(each) === kind) ?? named;
  if (kind === 'nanovna-v2') return new Device(link, profile, await v2Identity(link));
  link.framing = { terminator: '\r', prompt: PROMPT };
  const device = await identify(link, profile, known, 'network-analyzer');
  if (/tinySA/i.test(device.identity)) {
    throw new LabError(
      'it is a tinySA, which is a spectrum analyzer',
      'Check the port: a tinySA has the same USB id as a NanoVNA.',
    );
  }
  if (/VNA/i.test(device.identity)) return device;
  throw new LabError(`it calls itself ${quote(device.identity)}, which is no NanoVNA`, 'Check the port.');
}
