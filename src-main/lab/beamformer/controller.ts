import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Controller, controllerProfile } from '../../../shared/beams/controller';
import type { ControllerTrial } from '../../../shared/contract/beams';
import type { ParsedRequest } from '../../../shared/contract/contract';
import { problemText, toProblem } from '../../../shared/problem';
import { parseOrExplain } from '../../../shared/validation';
import { Connections } from '../../instruments/connections';
import { profileSchema } from '../../instruments/profiles/schema';
import { TrafficLog } from '../../instruments/traffic-log';
import { writeAtomically } from '../../support/write-atomically';

/** Resolves to the path of its profile. */
export async function saveController(controller: Controller, folder: string): Promise<string> {
  const text = JSON.stringify(controllerProfile(controller), null, 2);
  const { id } = parseOrExplain(profileSchema, JSON.parse(text), 'The controller');
  const path = join(folder, `${id}.json`);
  await mkdir(folder, { recursive: true });
  await writeAtomically(path, `${text}\n`);
  return path;
}

async function exercise(connections: Connections, link: Parameters<Connections['generator']>[0]): Promise<string> {
  const { channel, device } = await connections.generator(link);
  const { phase, gain } = channel?.states() ?? { phase: { values: [] } };
  for (const setting of [{ phase: phase.values.length - 1, gain: (gain?.values.length ?? 1) - 1 }, { phase: 0 }]) {
    await channel?.load(setting);
    await channel?.latch();
  }
  const sent = `Channel ${link.channel ?? 1} was sent ${phase.values.at(-1)}, and then ${phase.values[0]}`;
  if (device.profile.protocol.acknowledge) return `${sent}, and confirmed each command.`;
  return `${sent}. With no reply, nothing shows that it took them until the Check step.`;
}

/** With a profile that is not kept. */
export async function tryController({
  controller,
  channel,
  gpibAdapter,
}: ParsedRequest<'beams:try-controller'>): Promise<ControllerTrial> {
  const folder = await mkdtemp(join(tmpdir(), 'aflab-controller-'));
  const traffic = new TrafficLog();
  try {
    const link = { ...channel, id: 1, gpibAdapter, profile: await saveController(controller, folder) };
    const connections = new Connections({ gpibAdapter }, [link], { traffic });
    const outcome = await exercise(connections, link)
      .then((detail) => ({ passed: true, detail }))
      .catch((error: unknown) => ({ passed: false, detail: problemText(toProblem(error)) }));
    await connections.close();
    return { ...outcome, traffic: traffic.messages() };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
