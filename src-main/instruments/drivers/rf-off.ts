import { setTimeout as delay } from 'node:timers/promises';
import type { SafetyReport } from '../../../shared/bench/rf';
import type { Device } from './device';
import { type MessageUnit, messageText, packMessages } from './exchange';
import type { GeneratorDriver } from './generator';
import { parseNumber } from './values';

const TIMEOUT_MS = 1000;
/** An instrument that takes one connection needs a moment to notice that the last has gone. */
const PAUSE_MS = 100;

function stateQuery({ rf, scpi, device }: GeneratorDriver): string | undefined {
  const ask = rf?.spec.query && scpi.text(rf.spec.query);
  return ask && !device.isKnownToLack(ask) ? ask : undefined;
}

function offSteps(generator: GeneratorDriver): MessageUnit[] {
  const { rf, scpi } = generator;
  if (!rf) return [];
  const off = scpi.text(rf.spec.command(0));
  const ask = stateQuery(generator);
  if (!ask) return scpi.addressed([off]);
  return scpi.addressed([off, { ask, accepts: (reply) => parseNumber(reply) === 0 }]);
}

async function attempt(device: Device, groups: readonly MessageUnit[][]): Promise<boolean> {
  const { link, profile } = device;
  const blindly = groups
    .flatMap((steps) => packMessages(profile.protocol, steps))
    .map((steps) => messageText(profile.protocol, steps));
  const options = { urgent: true, timeoutMs: Math.min(TIMEOUT_MS, link.timeoutMs), blindly };
  try {
    const replies = await device.exchange(groups, 0, options);
    // With nothing read back, at least make sure that something is listening.
    if (replies.size === 0) await link.transact((line) => line.resynchronise(), options);
    return true;
  } catch {
    // The link has logged the cause, and the caller names the generator.
    return false;
  }
}

/** Tries twice, ahead of anything that hangs. Resolves to whether the instrument took it. */
export async function sendUrgently(device: Device, groups: readonly MessageUnit[][]): Promise<boolean> {
  if (await attempt(device, groups)) return true;
  await delay(PAUSE_MS);
  return attempt(device, groups);
}

/** Switches RF off, ahead of anything that hangs. Never throws. */
export async function switchOff(generators: readonly GeneratorDriver[]): Promise<SafetyReport> {
  const switchable = generators.filter(({ rf }) => rf);
  for (const { rf } of switchable) rf?.want(0);
  const unreached = new Set<Device>();
  await Promise.all(
    [...new Set(switchable.map(({ device }) => device))].map(async (device) => {
      const outputs = switchable.filter((output) => output.device === device);
      // All in one transaction, so that a dead instrument is waited for once and not once per channel.
      if (!(await sendUrgently(device, outputs.map(offSteps)))) unreached.add(device);
    }),
  );
  return generators.map((generator) => {
    const { output, rf, device } = generator;
    if (rf && unreached.has(device)) return { output, result: 'unreached' };
    // A phase shifter with no switch makes no RF of its own.
    const confirmed = !rf || stateQuery(generator) !== undefined || device.profile.protocol.acknowledge !== undefined;
    return { output, result: confirmed ? 'off' : 'unconfirmed' };
  });
}
