import type { InstrumentSnapshot } from '../../shared/bench/status';
import { capitalise, formatFrequency, formatList, formatNumber } from '../../shared/format';
import { maxOf } from '../../shared/math/statistics';
import { LabError } from '../../shared/problem';
import type { AnalyzerDriver } from './analyzers/analyzer';
import type { Driver } from './drivers/driver';
import type { GeneratorDriver } from './drivers/generator';
import type { PhaseControl } from './drivers/phase';
import type { ReceiverDriver } from './drivers/receiver';
import type { Setting } from './drivers/setting';
import type { SwitchDriver } from './drivers/switch';
import { LinkError } from './link-error';

const TRIAL_PHASE_DEG = 45;
const NO_ERROR_REPORTS = 'It has no way to report errors.';

const LOCK_TEXTS = {
  locked: 'Locked to the external reference.',
  external: 'On the external reference. This model has no lock query.',
  internal: 'On its own reference. That is right only for the one generator that supplies the others.',
  unknown: 'This model does not report its reference.',
};

/** A step resolves to what it saw, or throws why it failed. */
export type TestStep = readonly [name: string, run: () => Promise<string>];

export const settingsText = ({ settings }: InstrumentSnapshot): string =>
  `${capitalise(settings.map(({ name, value }) => `${name} ${value}`).join(', ')) || 'Done'}.`;

function framed({ device }: Driver, steps: readonly TestStep[]): TestStep[] {
  const identity: TestStep = ['Identity', async () => `${device.identity}, driven as ${device.profile.model}.`];
  if (device.profile.protocol.errors === undefined) return [identity, ...steps];
  const earlier = async (): Promise<string> => {
    const errors = await device.drainErrors();
    if (!device.errorSource) return NO_ERROR_REPORTS;
    return errors.length === 0 ? 'None.' : `Cleared: ${errors.join('; ')}`;
  };
  const later = async (): Promise<string> => {
    const errors = await device.drainErrors();
    if (errors.length > 0)
      throw new LabError(`It reports ${errors.join('; ')}`, 'Save the traffic log for a bug report.');
    return device.errorSource ? 'Empty.' : NO_ERROR_REPORTS;
  };
  return [identity, ['Earlier errors', earlier], ...steps, ['Error queue', later]];
}

export function generatorSteps(generator: GeneratorDriver, frequencyHz: number, levelDbm: number): TestStep[] {
  const { frequency, level, phase } = generator;
  let carrierStays = 'its state is not known';
  const range = async (): Promise<string> => {
    carrierStays = 'the plan is out of range';
    generator.assertFrequency(frequencyHz);
    generator.assertLevel(levelDbm);
    carrierStays = 'its state is not known';
    const state = await generator.readState();
    if (Math.abs((state.frequencyHz ?? 0) - frequencyHz) < 1) carrierStays = 'a change could void an alignment';
    else carrierStays = state.rfOn ? 'RF is on' : '';
    return 'The frequency and level are within its limits.';
  };
  const trial = (setting: Setting | undefined, value: number): TestStep[] =>
    setting ? [[capitalise(setting.spec.name), () => trySetting(setting, value, carrierStays)]] : [];
  const reference = async (): Promise<string> => {
    const { lock } = await generator.snapshot();
    if (lock === 'unlocked') throw new LinkError('unlocked', 'it is not locked');
    return LOCK_TEXTS[lock];
  };
  return framed(generator, [
    ['Range', range],
    ...trial(frequency, Math.round(frequencyHz)),
    ...trial(level, levelDbm),
    ['Phase', () => (phase ? tryPhase(phase) : tryStates(generator))],
    ...(frequency ? [['Reference', reference] as const] : []),
  ]);
}

async function trySetting(setting: Setting, value: number, reasonToLeave: string): Promise<string> {
  const { show } = setting.spec;
  const before = await setting.read();
  if (before === undefined) return 'Not tried: it cannot be read, so it could not be put back.';
  if (reasonToLeave) return `Reads ${show(before)}. Left alone, as ${reasonToLeave}.`;
  try {
    setting.want(value);
    await setting.write();
  } finally {
    setting.want(before);
    await setting.ensure();
  }
  return `Set to ${show(value)}, read back, and returned to ${show(before)}.`;
}

/** Leaves the channel in its first state. */
async function tryStates({ channel }: GeneratorDriver): Promise<string> {
  const values = channel?.states().phase.values ?? [];
  for (const phase of [values.length - 1, 0]) await channel?.load({ phase }).then(() => channel.latch());
  return `Set to state ${values.at(-1)}, and then to ${values[0]}.`;
}

async function tryPhase(phase: PhaseControl): Promise<string> {
  if (phase.setting.relative) {
    await phase.set(180);
    await phase.set(0);
    return 'Sent two steps of 180°. This model cannot report its phase.';
  }
  const trial = await phase.tryStep(Math.max(TRIAL_PHASE_DEG, phase.setting.stepDeg));
  if (!trial) return 'Not tried: it cannot be read, so it could not be put back.';
  return `Set to ${formatNumber(trial.appliedDeg)}°, read back, and returned to ${formatNumber(trial.foundDeg)}°.`;
}

export function receiverSteps(receiver: ReceiverDriver, frequencyHz: number): TestStep[] {
  const found = new Map<Setting, number>();
  const setUp = async (): Promise<string> => {
    for (const setting of receiver.settings) {
      const value = await setting.read();
      if (value !== undefined) found.set(setting, value);
    }
    await receiver.tune([frequencyHz]);
    return settingsText(await receiver.snapshot());
  };
  const restore = async (): Promise<string> => {
    for (const [setting, value] of found) {
      setting.want(value);
      await setting.ensure();
    }
    const names = [...found.keys()].map(({ spec }) => spec.name);
    return names.length > 0 ? `Put back: ${names.join(', ')}.` : 'This model reports no settings to put back.';
  };
  return framed(receiver, [
    ['Set-up', setUp],
    ['Reading', async () => `${formatNumber((await receiver.read()).powersDbm[0], 2)} dBm.`],
    ['Restore', restore],
  ]);
}

export function analyzerSteps(analyzer: AnalyzerDriver, frequencyHz: number): TestStep[] {
  const setUp = async (): Promise<string> => {
    const { frequenciesHz, warnings } = await analyzer.setSweep(frequencyHz);
    const [from, to] = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]].map(formatFrequency);
    return [
      frequenciesHz.length > 1 ? `${from} to ${to}, ${frequenciesHz.length} points.` : `${from}.`,
      ...warnings,
    ].join(' ');
  };
  const reading = async (): Promise<string> => {
    const strongest = `S21 reaches ${formatNumber(maxOf((await analyzer.read()).powersDbm))} dB.`;
    if (!analyzer.switchesRf) return `${strongest} This model has no RF off.`;
    return (await analyzer.readRf()) === false ? `${strongest} Its RF is off, so that is noise.` : strongest;
  };
  const restore = async (): Promise<string> => {
    const left = await analyzer.restore();
    if (left.length > 0) throw new LabError(`It did not take back ${formatList(left)}`, 'Set that at its front panel.');
    return 'Its settings are as they were found.';
  };
  return framed(analyzer, [
    ['Set-up', setUp],
    ['Reading', reading],
    ['Restore', restore],
  ]);
}

export function switchSteps(output: SwitchDriver): TestStep[] {
  const path = async (): Promise<string> => {
    const wasClosed = await output.isClosed();
    await output.close();
    if (!wasClosed) await output.open();
    return `Connected output ${output.channel}${wasClosed === undefined ? '. This model cannot confirm it' : ', and read it back'}.`;
  };
  return framed(output, [['Path', path]]);
}
