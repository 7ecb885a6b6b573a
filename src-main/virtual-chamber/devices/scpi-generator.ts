import { maxOf } from '../../../shared/math/statistics';
import { degToRad, radToDeg } from '../../../shared/math/units';
import type { Output, Settings } from '../physics/output';
import { type Cell, type Command, choiceSetting, numberSetting, stored, switchSetting } from '../scpi/commands';
import { ErrorQueue, ScpiError } from '../scpi/errors';
import { PowerUnit } from '../scpi/power-unit';
import { scpiDevice } from '../scpi/scpi-device';
import { HERTZ, PLAIN, scientific } from '../scpi/values';
import { waitUntil } from '../waiting';
import type { Device } from './device';
import type { FaultDuration } from './device-faults';
import type { GeneratorDialect } from './generator-dialects';
import { ReferenceLock } from './reference-lock';

const PRESET: Settings = { frequencyHz: 1e9, levelDbm: -30, rfOn: false, phaseDeg: 0 };

/** What a generator's front panel controls: one of the chamber's outputs, or a splitter that feeds several. */
export type Channel = Pick<Output, 'settings' | 'settledAtMs' | 'set' | 'losePhase' | 'adoptPhaseAsZero'>;

type ChannelAt = (suffix?: number) => Channel;

function carrierCommands(dialect: GeneratorDialect, channel: ChannelAt): Command[] {
  const { phaseStepDeg, signsNumbers } = dialect;
  const phaseUnit = stored(dialect.phaseUnit);
  const powerUnit = new PowerUnit(['DBM', 'DBUV', 'V']);
  const cell = <K extends keyof Settings>(key: K): Cell<Settings[K]> => ({
    get: (suffix) => channel(suffix).settings[key],
    set: (value, suffix) => channel(suffix).set({ [key]: value }),
  });
  const format = (value: number): string => (signsNumbers ? scientific(value, 13) : String(+value.toPrecision(14)));
  const degrees = { DEG: 1, RAD: radToDeg(1) };
  const phase = cell('phaseDeg');
  return [
    numberSetting(
      '[:SOURce#]:PHASe[:ADJust]',
      {
        units: { ...degrees, '': (value) => value * degrees[phaseUnit.get()] },
        limits: dialect.phaseDeg,
        format: (phaseDeg) => format(phaseUnit.get() === 'RAD' ? degToRad(phaseDeg) : phaseDeg),
      },
      { get: phase.get, set: (value, suffix) => phase.set(Math.round(value / phaseStepDeg) * phaseStepDeg, suffix) },
    ),
    { header: '[:SOURce#]:PHASe:REFerence', run: (suffix) => channel(suffix).adoptPhaseAsZero() },
    numberSetting(
      '[:SOURce#]:FREQuency[:CW|:FIXed]',
      { units: HERTZ, limits: dialect.frequencyHz, clamps: dialect.clampsFrequency, format },
      cell('frequencyHz'),
    ),
    numberSetting(
      '[:SOURce#]:POWer[:LEVel][:IMMediate][:AMPLitude]',
      { units: powerUnit.suffixes, limits: dialect.levelDbm, format: (levelDbm) => format(powerUnit.show(levelDbm)) },
      cell('levelDbm'),
    ),
    switchSetting(':OUTPut#[:STATe]', cell('rfOn')),
    choiceSetting('[:SOURce#]:FREQuency:MODE', ['CW', 'FIXed']),
    choiceSetting('[:SOURce#]:POWer:MODE', ['FIXed', 'CW']),
    powerUnit.command(':UNIT:POWer'),
    ...(dialect.choosesPhaseUnit ? [choiceSetting(':UNIT:ANGLe', ['DEGree', 'RADian'], phaseUnit)] : []),
  ];
}

/** `locked` are the outputs whose phase hangs on this instrument's own lock. */
export function scpiGenerator(
  dialect: GeneratorDialect,
  serial: string,
  channels: readonly Channel[],
  locked: readonly Output[],
): Device {
  const errors = new ErrorQueue(dialect.signsNumbers ? '+' : '');
  const lock = new ReferenceLock(locked);
  const selected = stored(1);
  const channel: ChannelAt = (suffix = selected.get()) => {
    if (!channels[suffix - 1]) throw new ScpiError(-114);
    return channels[suffix - 1];
  };
  const selection = { units: PLAIN, limits: [1, channels.length], format: String } as const;
  const device = scpiDevice({
    identity: dialect.identity(serial),
    errors,
    takesErrorAll: dialect.takesErrorAll,
    lacksErrorQuery: dialect.lacksErrorQuery,
    commands: [
      ...carrierCommands(dialect, channel),
      ...dialect.ownCommands(lock),
      ...(dialect.channels > 1 ? [numberSetting('[:SOURce]:SELect', selection, selected)] : []),
    ],
    idle: () => waitUntil(maxOf(channels.map((each) => each.settledAtMs))),
    reset() {
      for (const each of channels) {
        each.set(PRESET);
        each.losePhase();
      }
    },
    onErrorQuery: dialect.queuesErrorsOnce ? () => void lock.report() : lockErrors(lock, errors),
  });
  const unlock = (duration: FaultDuration): void => {
    if (dialect.queuesErrorsOnce && lock.locked && duration !== 'over') errors.push(508);
    lock.lose(duration);
  };
  return dialect.lacksErrorQuery ? device : { ...device, deviceFaults: { unlock } };
}

/** Queues the error at every other reading of the queue, so that it recurs and yet the queue can be drained. */
function lockErrors(lock: ReferenceLock, errors: ErrorQueue): () => void {
  let justQueued = false;
  return () => {
    justQueued = !justQueued && !lock.report();
    if (justQueued) errors.push(508);
  };
}
