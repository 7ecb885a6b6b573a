import { type Complex, multiply } from '../../../../shared/math/complex';
import { packFloats } from '../../scpi/values';
import { lines, quantity, type ShellCommand, shellDevice } from '../shell';
import { type Emulate, NetworkAnalyzer, tracking } from './analyzer';

const MAX_LINE_LENGTH = 63;
/** The bandwidth is this over one more than its code. */
const WIDEST_BANDWIDTH_HZ = 4000;
const AUTOMATIC_POWER = 255;
const MASK = { frequency: 1, s11: 2, s21: 4, uncorrected: 8, binary: 128 };

interface Variant {
  readonly board: string;
  readonly maxPoints: number;
  /** Old firmware's `scan` prints nothing. */
  readonly takesMask: boolean;
}

const pair = ({ re, im }: Complex): string => `${re.toFixed(9)} ${im.toFixed(9)}`;

function unsigned(value: number, bytes: number): string {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value % 256 ** bytes, 0, bytes);
  return buffer.toString('latin1');
}

function scanOutput(analyzer: NetworkAnalyzer, mask: number): string {
  const { frequenciesHz, settings } = analyzer;
  const columns = [
    ...(mask & MASK.s11 ? [analyzer.data('S11')] : []),
    ...(mask & MASK.s21 ? [analyzer.data('S21')] : []),
  ];
  const valuesAt = (i: number): Complex[] =>
    columns.map((z) =>
      mask & MASK.uncorrected && settings.corrected ? multiply(z[i], tracking(frequenciesHz[i])) : z[i],
    );
  if (mask & MASK.binary) {
    const floats = (i: number): string =>
      packFloats(
        valuesAt(i).flatMap(({ re, im }) => [re, im]),
        32,
        true,
      );
    const rows = frequenciesHz.map((hz, i) => (mask & MASK.frequency ? unsigned(hz, 4) : '') + floats(i));
    return unsigned(mask, 2) + unsigned(rows.length, 2) + rows.join('');
  }
  const row = (hz: number, i: number): string =>
    [...(mask & MASK.frequency ? [hz] : []), ...valuesAt(i).map(pair), ''].join(' ');
  return mask === 0 ? '' : lines(frequenciesHz.map(row));
}

function sweepCommands(analyzer: NetworkAnalyzer, { maxPoints, takesMask }: Variant): Record<string, ShellCommand> {
  /** The screen's range. `scan` leaves it alone, but overwrites the point count. */
  let screen = { startHz: analyzer.settings.startHz, stopHz: analyzer.settings.stopHz };
  const complaint = (startHz: number, stopHz: number, points: number): string | undefined => {
    if (!(startHz > 0 && startHz <= stopHz)) return lines(['frequency range is invalid']);
    const fits = Number.isInteger(points) && points >= 2 && points <= maxPoints;
    return fits ? undefined : lines([`sweep points exceeds range ${maxPoints}`]);
  };
  return {
    async scan(...words) {
      if (words.length < 2 || (words.length > 3 && !takesMask)) return undefined;
      const [startHz, stopHz, points = analyzer.settings.points, mask = 0] = words.map(quantity);
      const refusal = complaint(startHz, stopHz, points);
      if (refusal) return refusal;
      analyzer.change({ startHz, stopHz, points, continuous: false });
      analyzer.trigger();
      await analyzer.done();
      return scanOutput(analyzer, mask || 0);
    },
    sweep(...words) {
      if (words.length === 0) return lines([`${screen.startHz} ${screen.stopHz} ${analyzer.settings.points}`]);
      const [startHz, stopHz = screen.stopHz, points = analyzer.settings.points] = words.map(quantity);
      const refusal = complaint(startHz, stopHz, points);
      if (refusal) return refusal;
      screen = { startHz, stopHz };
      analyzer.change({ ...screen, points });
      return '';
    },
    pause() {
      analyzer.change({ continuous: false });
      return '';
    },
    resume() {
      analyzer.change({ ...screen, continuous: true });
      return '';
    },
    frequencies: () => lines(analyzer.frequenciesHz.map(String)),
    data: (which = '0') =>
      /^[01]$/.test(which) ? lines(analyzer.data(which === '0' ? 'S11' : 'S21').map(pair)) : undefined,
  };
}

function settingCommands(analyzer: NetworkAnalyzer): Record<string, ShellCommand> {
  const destroy: ShellCommand = () => {
    analyzer.resets++;
    return '';
  };
  return {
    bandwidth(word) {
      if (word !== undefined && !/^\d+$/.test(word)) return undefined;
      if (word !== undefined) analyzer.change({ bandwidthHz: WIDEST_BANDWIDTH_HZ / ((Number(word) % 512) + 1) });
      const { bandwidthHz } = analyzer.settings;
      return lines([`bandwidth ${Math.round(WIDEST_BANDWIDTH_HZ / bandwidthHz) - 1} (${Math.floor(bandwidthHz)}Hz)`]);
    },
    power(word) {
      if (word === undefined) return lines([`power: ${analyzer.settings.own.power}`]);
      analyzer.change({ own: { power: /^[0-3]$/.test(word) ? Number(word) : AUTOMATIC_POWER } });
      return '';
    },
    ...Object.fromEntries(['cal', 'save', 'recall', 'reset', 'clearconfig'].map((name) => [name, destroy])),
  };
}

/** The text shell of the NanoVNA-H and H4. */
export const nanoVnaH =
  (variant: Variant): Emulate =>
  (serial, model, found) => {
    const analyzer = new NetworkAnalyzer(
      model,
      {
        frequencyHz: [10e3, 2.7e9],
        points: [2, variant.maxPoints],
        measures: () => ['S11', 'S21'],
        asFound: { averaging: false, own: { power: AUTOMATIC_POWER } },
      },
      found,
    );
    const version = `${variant.takesMask ? '1.2.40' : '0.4.5'}-${serial}`;
    const commands = {
      info: () => lines([`Board: ${variant.board}`, `Version: ${version}`]),
      version: () => lines([version]),
      ...sweepCommands(analyzer, variant),
      ...settingCommands(analyzer),
    };
    const help = (): string => lines([`Commands: ${Object.keys(commands).join(' ')}`]);
    const device = shellDevice({ ...commands, help }, MAX_LINE_LENGTH);
    return { analyzer, device: { ...device, selfAlignment: analyzer.selfAlignment } };
  };
