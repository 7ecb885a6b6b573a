import { type Complex, magnitude } from '../../../../shared/math/complex';
import { type Cell, type Command, choiceSetting, numberSetting } from '../../scpi/commands';
import { ErrorQueue, ScpiError } from '../../scpi/errors';
import { scpiDevice } from '../../scpi/scpi-device';
import { type Limits, PLAIN, parseChoice } from '../../scpi/values';
import { type AnalyzerModel, type Emulate, NetworkAnalyzer } from './analyzer';
import { Cells } from './cells';
import { PARAMETERS, type Trace } from './settings';

const NAMES = ['S11', 'S12', 'S21', 'S22'] as const;

const LIBREVNA: AnalyzerModel = {
  frequencyHz: [100e3, 6e9],
  points: [2, 20_001],
  measures: () => PARAMETERS,
  preset: {
    averaging: true,
    // A trace's `format` is its type: OVERWRITE, MAXHOLD or MINHOLD.
    traces: NAMES.map((name) => ({ name, parameter: name, format: 'OVERWRITE' })),
    own: { mode: 'VNA', sweep: 'FREQUENCY', single: false, connected: true, paused: '' },
  },
  asFound: { levelDbm: -10 },
};

const truth = (value: unknown): string => (value ? 'TRUE' : 'FALSE');
const sixDigits = (value: number): string => String(Number(value.toPrecision(6)));
const number = (header: string, limits: Limits, cell: Cell<number>): Command =>
  numberSetting(header, { units: PLAIN, limits, clamps: true, format: String }, cell);

function acquisition(cells: Cells): Command[] {
  const { analyzer } = cells;
  const single = cells.own('single', Boolean);
  const run = (): void => {
    analyzer.change({ continuous: !single.get() });
    analyzer.clearAverage();
    const { mode, connected } = cells.settings.own;
    if (single.get() && mode === 'VNA' && connected) analyzer.trigger(cells.settings.averageCount);
  };
  const stop = (): void => {
    analyzer.abort();
    analyzer.change({ continuous: false });
  };
  const setSingle = (text: string): void => {
    single.set(['TRUE', 'ON', '1'].includes(parseChoice(text, ['TRUE', 'FALSE', 'ON', 'OFF', '1', '0'])));
    run();
  };
  const isFinished = (): boolean => {
    analyzer.data('S21');
    return !analyzer.isSweeping && analyzer.averages >= cells.settings.averageCount;
  };
  const root = ':VNA:ACQuisition';
  return [
    number(`${root}:POINTS`, LIBREVNA.points, cells.whole('points')),
    number(`${root}:IFBW`, [6, 50e3], cells.cell('bandwidthHz')),
    number(`${root}:AVG`, [1, 99], cells.whole('averageCount')),
    { header: `${root}:AVGLEVel`, query: () => String(analyzer.averages) },
    { header: `${root}:SINGLE`, set: setSingle, query: () => truth(single.get()) },
    { header: `${root}:FINished`, query: () => truth(isFinished()) },
    { header: `${root}:RUN`, run, query: () => truth(cells.settings.continuous || analyzer.isSweeping) },
    { header: `${root}:STOP`, run: stop },
  ];
}

function traces(cells: Cells): Command[] {
  const { analyzer } = cells;
  const paused = cells.own('paused', String);
  const shown = new Map<Trace, readonly Complex[]>();
  const named = (name: string): Trace => {
    const trace = cells.settings.traces.find((each, i) => each.name === name || String(i) === name);
    if (!trace) throw new ScpiError(-224);
    return trace;
  };
  const isPaused = ({ name }: Trace): boolean => paused.get().split(',').includes(name);
  const update = (trace: Trace): readonly Complex[] => {
    const sense = { MAXHOLD: 1, MINHOLD: -1 }[trace.format];
    const points = analyzer.data(trace.parameter).map((z, i) => {
      const old = shown.get(trace)?.[i];
      if (isPaused(trace)) return old ?? { re: 0, im: 0 };
      return old && sense && sense * (magnitude(old) - magnitude(z)) > 0 ? old : z;
    });
    shown.set(trace, points);
    return points;
  };
  const data = (name: string): string => {
    const { frequenciesHz, settings } = analyzer;
    const x = (i: number): number =>
      settings.startHz === settings.stopHz ? i / settings.bandwidthHz : frequenciesHz[i];
    return update(named(name))
      .map(({ re, im }, i) => `[${x(i).toExponential(5)},${sixDigits(re)},${sixDigits(im)}]`)
      .join(',');
  };
  const pause = (wanted: boolean) => (name: string) => {
    const trace = named(name);
    update(trace);
    const names = cells.settings.traces.filter((each) => (each === trace ? wanted : isPaused(each)));
    paused.set(names.map((each) => each.name).join(','));
  };
  const setType = (text: string): void => {
    const [name, type = ''] = text.split(/\s+/);
    named(name).format = parseChoice(type, ['OVERWRITE', 'MAXHOLD', 'MINHOLD']);
  };
  const root = ':VNA:TRACe';
  return [
    { header: `${root}:LIST`, query: () => cells.settings.traces.map(({ name }) => name).join(',') },
    { header: `${root}:PARAMeter`, query: (name) => named(name).parameter },
    { header: `${root}:TYPE`, set: setType, query: (name) => named(name).format },
    { header: `${root}:PAUSED`, query: (name) => truth(isPaused(named(name))) },
    { header: `${root}:PAUSE`, set: pause(true) },
    { header: `${root}:RESUME`, set: pause(false) },
    { header: `${root}:DATA`, query: data },
  ];
}

function setUp(cells: Cells, serial: string): Command[] {
  const { faults } = cells.analyzer;
  const limits = LIBREVNA.frequencyHz;
  const { start, stop, centre, span } = cells.range();
  return [
    choiceSetting(':DEVice:MODE', ['VNA', 'GEN', 'SA'], cells.own('mode', String)),
    { header: ':DEVice:CONNect', query: () => serial },
    { header: ':DEVice:INFo:LIMits:MINFrequency', query: () => String(limits[0]) },
    { header: ':DEVice:INFo:LIMits:MAXFrequency', query: () => String(limits[1]) },
    { header: ':DEVice:INFo:LIMits:MAXPoints', query: () => String(LIBREVNA.points[1]) },
    { header: ':DEVice:STAtus:ADCOVERload', query: () => truth(faults.take('overload')) },
    { header: ':DEVice:STAtus:UNLOcked', query: () => truth(faults.take('unlock')) },
    { header: ':DEVice:STAtus:UNLEVel', query: () => truth(false) },
    choiceSetting(':VNA:SWEEP', ['FREQUENCY', 'POWER'], cells.own('sweep', String)),
    choiceSetting(':VNA:SWEEPTYPE', ['LIN', 'LOG'], cells.cell('sweepType')),
    number(':VNA:FREQuency:START', limits, start),
    number(':VNA:FREQuency:STOP', limits, stop),
    number(':VNA:FREQuency:CENTer', limits, centre),
    number(':VNA:FREQuency:SPAN', [0, limits[1]], span),
    { header: ':VNA:FREQuency:ZERO', run: () => span.set(0) },
    number(':VNA:STIMulus:LVL', [-40, 0], cells.cell('levelDbm')),
    { header: ':VNA:CALibration:ACTIVE', query: () => (cells.settings.corrected ? 'SOLT_12' : 'None') },
  ];
}

/** LibreVNA-GUI's server: one client, no error queue, and each answer on a line of its own. */
export const libreVna: Emulate = (serial, model, found) => {
  const analyzer = new NetworkAnalyzer(model, LIBREVNA, found);
  const cells = new Cells(analyzer);
  const errors = new ErrorQueue('');
  const attached = analyzer.settings.own.connected ? serial : 'Not connected';
  const scpi = scpiDevice({
    identity: `LibreVNA,LibreVNA-GUI,${attached},1.6.0-VIRTUAL`,
    errors,
    lacksErrorQuery: true,
    commands: [...setUp(cells, attached), ...acquisition(cells), ...traces(cells)],
    idle: () => analyzer.done(),
    reset: () => analyzer.reset(),
  });
  const { overload, unlock } = analyzer.faults.setters;
  return {
    analyzer,
    refused: errors.seen,
    device: {
      ...scpi,
      execute: async (message) => (await scpi.execute(message))?.replaceAll(';', '\n'),
      servesOneClient: true,
      selfAlignment: analyzer.selfAlignment,
      deviceFaults: { overload, unlock },
    },
  };
};
