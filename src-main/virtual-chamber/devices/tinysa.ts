import type { ChamberModel } from '../physics/model';
import type { Device } from './device';
import { lines, quantity, type ShellCommand, shellDevice } from './shell';
import { Sweeper } from './sweeper';

const MAX_LINE_LENGTH = 47;
const MAX_POINTS = 450;
/** Without `ultra on`, nothing above this is seen. */
const NORMAL_MODE_LIMIT_HZ = 800e6;
const RAW_ZERO_DB = 174;

/** Levels are kept in 1/32 dB. Firmware before v1.4-230 prints a mantissa of ten as the character after 9. */
function printed(levelDbm: number): string {
  const level = Math.round(levelDbm * 32) / 32;
  const isPowerOfTen = Math.abs(level) === 10 || Math.abs(level) === 100;
  const text = (isPowerOfTen ? level / 10 : level).toExponential(6).replace(/e([+-])(\d)$/, 'e$10$2');
  return isPowerOfTen ? text.replace('1.', ':.') : text;
}

function rawPoint(levelDbm: number): string {
  const value = Math.round((levelDbm + RAW_ZERO_DB) * 32);
  return `x${String.fromCharCode(value & 0xff, value >> 8)}`;
}

function shell(serial: string, model: ChamberModel): { commands: Record<string, ShellCommand>; sweeper: Sweeper } {
  const settings = { rbw: 850, attenuate: 0, sweeptime: 0, ultra: false, startHz: 0, stopHz: 0 };
  let traceDbm: number[] = [];
  const sweeper = new Sweeper(model, () => {
    const { startHz, stopHz, rbw, ultra, attenuate } = settings;
    const inRange = ultra || stopHz <= NORMAL_MODE_LIMIT_HZ;
    const centreHz = inRange ? (startHz + stopHz) / 2 : 0;
    return { centreHz, widthHz: stopHz - startHz + rbw * 1e3, attenuationDb: attenuate };
  });
  sweeper.continuous.set(false);

  const setting =
    (name: 'rbw' | 'attenuate' | 'sweeptime', min: number, max: number): ShellCommand =>
    (word) => {
      if (word === 'auto') return '';
      if (!(quantity(word) >= min && quantity(word) <= max)) return undefined;
      settings[name] = quantity(word);
      return '';
    };
  const scanning =
    (print: (mask: number) => string): ShellCommand =>
    async (...words) => {
      const [startHz, stopHz, points = MAX_POINTS, mask = 0] = words.map(quantity);
      if (!(startHz <= stopHz && points >= 2 && points <= MAX_POINTS)) return undefined;
      Object.assign(settings, { startHz, stopHz });
      await sweeper.sweep();
      traceDbm = sweeper.traceDbm(points, stopHz - startHz, settings.rbw * 1e3);
      return print(mask);
    };
  const row = (mask: number, levelDbm: number, i: number): string => {
    const frequencyHz = settings.startHz + ((settings.stopHz - settings.startHz) * i) / (traceDbm.length - 1);
    return (mask & 1 ? `${Math.round(frequencyHz)} ` : '') + (mask & 2 ? `${printed(levelDbm)} 0.000000 ` : '');
  };
  const commands: Record<string, ShellCommand> = {
    version: () => lines([`tinySA4_v1.4-${serial}`, 'HW Version:V0.4.5.1']),
    info: () => lines(['tinySA ULTRA', `Version: tinySA4_v1.4-${serial}`]),
    pause: () => '',
    resume: () => '',
    rbw: setting('rbw', 0.2, 850),
    attenuate: setting('attenuate', 0, 31),
    sweeptime: setting('sweeptime', 0.003, 60),
    ultra(word) {
      if (word !== 'on' && word !== 'off') return undefined;
      settings.ultra = word === 'on';
      return '';
    },
    trace: (unit) => (unit === 'dBm' ? '' : undefined),
    zero: () => lines([`${RAW_ZERO_DB}dBm`]),
    scan: scanning((mask) => (mask === 0 ? '' : lines(traceDbm.map((levelDbm, i) => row(mask, levelDbm, i))))),
    scanraw: scanning(() => `{${traceDbm.map(rawPoint).join('')}}`),
    data: (trace) => (trace === '2' ? lines(traceDbm.map(printed)) : undefined),
  };
  return { commands, sweeper };
}

export function tinySa(serial: string, model: ChamberModel): Device {
  const { commands, sweeper } = shell(serial, model);
  return { ...shellDevice(commands, MAX_LINE_LENGTH), selfAlignment: sweeper.selfAlignment };
}
