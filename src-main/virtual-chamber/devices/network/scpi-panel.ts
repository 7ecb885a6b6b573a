import { argumentRad, magnitude } from '../../../../shared/math/complex';
import { fieldToDb, radToDeg } from '../../../../shared/math/units';
import { type Cell, type Command, choiceSetting, numberSetting, switchSetting } from '../../scpi/commands';
import { ScpiError } from '../../scpi/errors';
import {
  block,
  DBM,
  HERTZ,
  type Limits,
  PLAIN,
  packFloats,
  parseChoice,
  parseNumber,
  scientific,
  type Units,
} from '../../scpi/values';
import { NOT_A_NUMBER } from '../sweeper';
import type { AnalyzerModel, NetworkAnalyzer } from './analyzer';
import { Cells } from './cells';
import { type AnalyzerSettings, clamp, PARAMETERS, type Parameter, type Segment, type Trace } from './settings';

export interface NetworkDialect extends AnalyzerModel {
  readonly identity: (serial: string) => string;
  readonly levelDbm: Limits;
  /** Keysight writes `+201` where others write `201`. */
  readonly signsNumbers?: boolean;
  /** A value out of range is an error. The others take the nearer limit without a word. */
  readonly refusesOutOfRange?: boolean;
  /** What follows `SENSe`, `CALCulate` and the like; by default an optional 1, since only channel 1 exists. */
  readonly channel?: string;
  /** Wraps the numbers of an ASCII list. */
  readonly asciiList?: (numbers: readonly string[]) => string;
  readonly commands: (panel: Panel) => Command[];
}

const TRACE_FORMATS = ['MLOGarithmic', 'MLINear', 'PHASe', 'POLar', 'SMITh', 'REAL', 'IMAGinary'];

export const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, '$2');
export const numbersOf = (text: string): number[] => text.split(',').map((part) => parseNumber(part.trim(), HERTZ));

export function parseParameter(text = ''): Parameter {
  const parameter = PARAMETERS.find((each) => each === unquoted(text).toUpperCase());
  if (!parameter) throw new ScpiError(-224);
  return parameter;
}

/** The commands that the SCPI network analyzers are put together from. */
export class Panel extends Cells {
  /** Whether `*OPC?` waits for the sweep in progress. That depends on the command that started it. */
  awaitsSweep = true;
  readonly sense: string;
  readonly calculate: string;

  constructor(
    analyzer: NetworkAnalyzer,
    readonly dialect: NetworkDialect,
  ) {
    super(analyzer);
    const { channel = '1?' } = dialect;
    this.sense = `[:SENSe${channel}]`;
    this.calculate = `:CALCulate${channel}`;
  }

  get selected(): Trace {
    const trace = this.settings.traces.find(({ name }) => name === this.settings.selected);
    if (!trace) throw new ScpiError(-221);
    return trace;
  }

  integer(value: number): string {
    return `${this.dialect.signsNumbers ? '+' : ''}${value}`;
  }

  number(header: string, units: Units, limits: Limits, cell: Cell<number>): Command {
    const { signsNumbers, refusesOutOfRange } = this.dialect;
    const format = signsNumbers ? scientific : String;
    return numberSetting(header, { units, limits, clamps: !refusesOutOfRange, format }, cell);
  }

  count(header: string, limits: Limits, { get, set }: Cell<number>): Command {
    const format = (value: number): string => this.integer(value);
    const spec = { units: PLAIN, limits, clamps: !this.dialect.refusesOutOfRange, format };
    return numberSetting(header, spec, { get, set: (value, suffix) => set(Math.round(value), suffix) });
  }

  trigger(awaited: boolean, count = 1): void {
    this.awaitsSweep = awaited;
    this.analyzer.trigger(count);
  }

  /** In the present data format. 32 bits cannot hold a frequency. */
  list(values: readonly number[], format = this.settings.dataFormat): string {
    const { asciiList = (numbers) => numbers.join(',') } = this.dialect;
    if (format === 'ASC') return asciiList(values.map((value) => scientific(value)));
    return block(packFloats(values, format === 'REAL32' ? 32 : 64, this.settings.byteOrder === 'SWAP'));
  }

  complexData(parameter: Parameter): string {
    const values = this.analyzer.data(parameter).flatMap(({ re, im }) => [re, im]);
    return this.list(this.analyzer.faults.take('not-a-number') ? values.fill(NOT_A_NUMBER) : values);
  }

  /** As the screen shows it. Some models follow each value of a plain format with a zero. */
  formattedData({ parameter, format }: Trace, padded: boolean): string {
    if (format === 'POL' || format === 'SMIT') return this.complexData(parameter);
    const values = this.analyzer.data(parameter).map((z) => {
      const plain: Record<string, number> = {
        MLIN: magnitude(z),
        PHAS: radToDeg(argumentRad(z)),
        REAL: z.re,
        IMAG: z.im,
      };
      return plain[format] ?? Math.max(-200, fieldToDb(magnitude(z)));
    });
    return this.list(padded ? values.flatMap((value) => [value, 0]) : values);
  }

  axis(header: string): Command {
    return { header, query: () => this.list(this.analyzer.frequenciesHz) };
  }

  traceFormat(header: string, trace: (suffix?: number) => Trace = () => this.selected): Command {
    return choiceSetting(header, TRACE_FORMATS, {
      get: (suffix) => trace(suffix).format,
      set(format, suffix) {
        trace(suffix).format = format;
      },
    });
  }

  sweepRange(): Command[] {
    const { sense, analyzer } = this;
    const limits = this.dialect.frequencyHz;
    const { start, stop, centre, span } = this.range();
    return [
      this.number(`${sense}:FREQuency:STARt`, HERTZ, limits, start),
      this.number(`${sense}:FREQuency:STOP`, HERTZ, limits, stop),
      this.number(`${sense}:FREQuency:CENTer`, HERTZ, limits, centre),
      this.number(`${sense}:FREQuency:SPAN`, HERTZ, [0, limits[1] - limits[0]], span),
      this.count(`${sense}:SWEep:POINts`, this.dialect.points, this.cell('points')),
      { header: `${sense}:SWEep:TIME`, query: () => scientific(analyzer.model.timing.sweepMs / 1000) },
    ];
  }

  sweepType(types: readonly string[]): Command[] {
    return [
      choiceSetting(`${this.sense}:SWEep:TYPE`, types, this.cell('sweepType')),
      this.number(`${this.sense}:FREQuency(?::CW|:FIXed)`, HERTZ, this.dialect.frequencyHz, this.cell('cwHz')),
    ];
  }

  setSegments(segments: Segment[]): void {
    const { frequencyHz, points } = this.dialect;
    const fits = (segment: Segment): boolean =>
      Number.isInteger(segment.points) &&
      segment.points >= 1 &&
      [segment.startHz, segment.stopHz].every((hz) => clamp(hz, frequencyHz) === hz);
    const total = segments.reduce((sum, segment) => sum + segment.points, 0);
    if (!segments.every(fits) || total > points[1]) throw new ScpiError(-222);
    this.analyzer.change({ segments });
  }

  bandwidth(cell: Cell<number> = this.cell('bandwidthHz')): Command {
    return this.number(`${this.sense}(?::BANDwidth|:BWIDth)[:RESolution]`, HERTZ, [1, 1e6], cell);
  }

  level(node = '[:LEVel][:IMMediate][:AMPLitude]'): Command {
    const header = `:SOURce${this.dialect.channel ?? '1?'}:POWer${node}`;
    return this.number(header, DBM, this.dialect.levelDbm, this.cell('levelDbm'));
  }

  output(): Command {
    return switchSetting(':OUTPut1?[:STATe]', this.cell('rfOn'));
  }

  averaging(): Command[] {
    return [switchSetting(`${this.sense}:AVERage[:STATe]`, this.cell('averaging')), ...this.averageCount()];
  }

  averageCount(): Command[] {
    return [
      this.count(`${this.sense}:AVERage:COUNt`, [1, 999], this.cell('averageCount')),
      { header: `${this.sense}:AVERage:CLEar`, run: () => this.analyzer.clearAverage() },
    ];
  }

  /** A preset has thrown the calibration away. */
  correction(node = '[:STATe]', isValid: () => boolean = () => true): Command {
    return switchSetting(`${this.sense}:CORRection${node}`, {
      ...this.cell('corrected'),
      set: (corrected) => {
        if (corrected && (this.analyzer.resets > 0 || !isValid())) throw new ScpiError(-221);
        this.analyzer.change({ corrected });
      },
    });
  }

  /** `names` gives each format's spellings, of which the first is the answer. */
  dataFormat(names: Record<AnalyzerSettings['dataFormat'], readonly string[]>): Command[] {
    const set = (text: string): void => {
      const dataFormat = (['ASC', 'REAL32', 'REAL64'] as const).find((format) =>
        names[format].some((name) => spelling(name) === spelling(text)),
      );
      if (!dataFormat) throw new ScpiError(-224);
      this.analyzer.change({ dataFormat });
    };
    const spelling = (text: string): string => text.toUpperCase().replace(/[+\s]/g, '').replace('ASCII', 'ASC');
    return [
      { header: ':FORMat[:DATA]', set, query: () => names[this.settings.dataFormat][0] },
      choiceSetting(':FORMat:BORDer', ['NORMal', 'SWAPped'], this.cell('byteOrder')),
    ];
  }

  /** `CALC:DATA? SDATA` or `FDATA`, of the selected trace. */
  selectedData(): Command {
    return {
      header: `${this.calculate}:DATA`,
      query: (kind) =>
        parseChoice(kind, ['SDATa', 'FDATa']) === 'SDAT'
          ? this.complexData(this.selected.parameter)
          : this.formattedData(this.selected, false),
    };
  }
}
