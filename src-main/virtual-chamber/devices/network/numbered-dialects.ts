import { type Command, choiceSetting, switchSetting } from '../../scpi/commands';
import { ScpiError } from '../../scpi/errors';
import { block, parseChoice } from '../../scpi/values';
import { numberedTraces, segmentData, traceAt, traceData } from './numbered-traces';
import { KEYSIGHT_FORMATS } from './pna';
import { type NetworkDialect, type Panel, parseParameter } from './scpi-panel';
import { PARAMETERS } from './settings';

const ENA_FORMATS = { ASC: ['ASC', 'ASC,0'], REAL32: ['REAL32'], REAL64: ['REAL'] };

/** A channel takes a trigger only while it is initiated: continuously, or once by `INIT`. */
function initiatedTriggering(panel: Panel): Command[] {
  let initiated = false;
  const sourceIs = (...sources: string[]): boolean => sources.includes(panel.settings.triggerSource);
  const initiate = (): void => {
    if (panel.settings.continuous) throw new ScpiError(-213);
    if (sourceIs('INT')) panel.trigger(false);
    else initiated = true;
  };
  const trigger = (awaited: boolean) => (): void => {
    if (!sourceIs('BUS', 'MAN') || !(initiated || panel.settings.continuous)) throw new ScpiError(-211);
    initiated = false;
    panel.trigger(awaited);
  };
  return [
    choiceSetting(':TRIGger[:SEQuence]:SOURce', ['INTernal', 'EXTernal', 'MANual', 'BUS'], panel.cell('triggerSource')),
    switchSetting(':INITiate1?:CONTinuous', panel.cell('continuous')),
    { header: ':INITiate1?[:IMMediate]', run: initiate },
    // Only TRIG:SING holds back *OPC?.
    { header: ':TRIGger[:SEQuence]:SINGle', run: trigger(true) },
    { header: ':TRIGger[:SEQuence][:IMMediate]', run: trigger(false) },
    { header: '*TRG', run: trigger(false) },
  ];
}

const enaCommands = (panel: Panel, sweepTypes = ['LINear', 'LOGarithmic', 'SEGMent']): Command[] => [
  ...numberedTraces(panel, 16),
  ...traceData(panel),
  ...initiatedTriggering(panel),
  ...panel.sweepRange(),
  ...panel.sweepType(sweepTypes),
  ...panel.averaging(),
  ...panel.dataFormat(ENA_FORMATS),
  segmentData(panel),
  panel.correction(),
  panel.bandwidth(),
  panel.level(),
  panel.output(),
  { header: ':SERVice:CHANnel1?:TRACe:ACTive', query: () => panel.integer(Number(panel.selected.name)) },
];

export const ENA: NetworkDialect = {
  identity: (serial) => `Agilent Technologies,E5071C,${serial},B.13.10`,
  frequencyHz: [300e3, 20e9],
  points: [2, 20_001],
  levelDbm: [-55, 10],
  signsNumbers: true,
  commands: (panel) => [...enaCommands(panel), panel.axis(`${panel.sense}:FREQuency:DATA`)],
};

export const COPPER_MOUNTAIN: NetworkDialect = {
  identity: (serial) => `CMT, M5180, ${serial}, 25.3.1/2`,
  frequencyHz: [300e3, 18e9],
  points: [2, 20_001],
  levelDbm: [-40, 10],
  commands: (panel) => [
    ...ENA.commands(panel),
    ...traceData(panel, ':TRACe#'),
    panel.traceFormat(`${panel.calculate}:TRACe#:FORMat`, traceAt(panel)),
  ],
};

export const SIGLENT_SNA: NetworkDialect = {
  identity: (serial) => `Siglent Technologies,SNA5084A,${serial},V1.0.0.2.15`,
  frequencyHz: [9e3, 8.5e9],
  points: [2, 20_001],
  levelDbm: [-55, 10],
  asFound: { traces: [{ name: '1', parameter: 'S22', format: 'MLOG' }] },
  // It drives only the ports that a trace needs, and then has every parameter of those ports.
  measures: ({ traces }) => PARAMETERS.filter((each) => traces.some(({ parameter }) => parameter[2] === each[2])),
  commands: (panel) => [
    ...enaCommands(panel, ['LINear', 'LOGarithmic', 'CW', 'SEGMent']),
    { header: `${panel.sense}:DATA:CORRdata`, query: (parameter) => panel.complexData(parseParameter(parameter)) },
    panel.axis(`${panel.calculate}[:SELected]:DATA:XAXis`),
  ],
};

export const SHOCKLINE: NetworkDialect = {
  identity: (serial) => `ANRITSU,MS46522B,${serial},V2023.9.1`,
  frequencyHz: [50e3, 20e9],
  points: [2, 20_001],
  levelDbm: [-30, 10],
  preset: { byteOrder: 'SWAP', own: { cwMode: false, cwPoints: 1 } },
  asciiList: (numbers) => block(numbers.map((text, i) => (i === 0 ? '' : i % 2 ? ',' : '\n') + text).join(''), 9),
  commands: (panel) => [
    { header: `${panel.calculate}:PARameter:SELect`, query: () => panel.selected.name },
    ...numberedTraces(panel, 16),
    ...traceData(panel),
    ...traceData(panel, ':PARameter#'),
    ...panel.sweepRange(),
    ...panel.sweepType(['LINear', 'LOGarithmic']),
    ...panel.averaging(),
    ...panel.dataFormat(ENA_FORMATS),
    switchSetting(`${panel.sense}:SWEep:CW[:STATe]`, panel.own('cwMode', Boolean)),
    panel.count(`${panel.sense}:SWEep:CW:POINts`, [1, 20_001], panel.own('cwPoints', Number)),
    choiceSetting(`${panel.sense}:HOLD:FUNCtion`, ['CONTinuous', 'HOLD', 'SINGle'], {
      get: () => (panel.settings.continuous ? 'CONT' : 'HOLD'),
      set(mode) {
        panel.analyzer.change({ continuous: mode === 'CONT' });
        if (mode === 'SING') panel.trigger(false);
      },
    }),
    choiceSetting(':TRIGger[:SEQuence]:SOURce', ['INTernal', 'EXTernal', 'MANual'], panel.cell('triggerSource')),
    { header: ':TRIGger[:SEQuence]:SINGle', run: () => panel.trigger(true) },
    panel.correction(),
    panel.bandwidth(),
    panel.level(':PORT1'),
    panel.axis(`${panel.sense}:FREQuency:DATA`),
  ],
};

const FIELDFOX_BANDWIDTHS_HZ = [10, 30, 100, 300, 1e3, 1e4, 3e4, 1e5];

/** In any other mode, the network analyzer's commands do not exist. */
function inNetworkMode(panel: Panel, { header, set, run, query }: Command): Command {
  const guarded = <A extends unknown[], R>(act?: (...values: A) => R) =>
    act &&
    ((...values: A): R => {
      if (panel.settings.own.mode !== 'NA') throw new ScpiError(-113);
      return act(...values);
    });
  return { header, set: guarded(set), run: guarded(run), query: guarded(query) };
}

function fieldFoxNetworkMode(panel: Panel): Command[] {
  const initiate = (): void => {
    if (panel.settings.continuous) throw new ScpiError(-213);
    panel.trigger(true);
  };
  const setBandwidth = (hz: number): void =>
    panel.analyzer.change({ bandwidthHz: FIELDFOX_BANDWIDTHS_HZ.find((each) => each >= hz) ?? 1e5 });
  return [
    ...numberedTraces(panel, 4),
    ...traceData(panel),
    ...panel.sweepRange(),
    ...panel.averageCount(),
    switchSetting(':INITiate:CONTinuous', panel.cell('continuous')),
    { header: ':INITiate[:IMMediate]', run: initiate },
    panel.correction('(?::USER)?[:STATe]'),
    panel.bandwidth({ ...panel.cell('bandwidthHz'), set: setBandwidth }),
    panel.level(),
    panel.axis(`${panel.sense}:FREQuency:DATA`),
  ];
}

export const FIELDFOX: NetworkDialect = {
  identity: (serial) => `Keysight Technologies,N9918A,${serial},A.11.55`,
  frequencyHz: [30e3, 26.5e9],
  points: [2, 10_001],
  levelDbm: [-45, 3],
  signsNumbers: true,
  channel: '',
  preset: { averaging: true, own: { mode: 'NA' } },
  commands: (panel) => [
    {
      header: ':INSTrument[:SELect]',
      set: (text) => panel.own('mode', String).set(parseChoice(text, ['NA', 'SA', 'CAT'])),
      query: () => `"${panel.settings.own.mode}"`,
    },
    { header: ':INSTrument:CATalog', query: () => '"CAT","NA","SA"' },
    ...panel.dataFormat(KEYSIGHT_FORMATS),
    ...fieldFoxNetworkMode(panel).map((command) => inNetworkMode(panel, command)),
  ],
};
