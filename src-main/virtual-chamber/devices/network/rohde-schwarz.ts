import { type Command, choiceSetting, switchSetting } from '../../scpi/commands';
import { ScpiError } from '../../scpi/errors';
import { HERTZ } from '../../scpi/values';
import { namedTraces } from './named-traces';
import type { NetworkDialect, Panel } from './scpi-panel';
import type { Segment } from './settings';

const NEW_SEGMENT_POINTS = 51;

/** Segments are added and set one at a time. */
function segmentTable(panel: Panel): Command[] {
  const root = `${panel.sense}:SEGMent`;
  const { frequencyHz, points } = panel.dialect;
  const at = (k = 1): Segment => {
    const segment = panel.settings.segments[k - 1];
    if (!segment) throw new ScpiError(-114);
    return segment;
  };
  const field = (key: keyof Segment) => ({
    get: (k?: number) => at(k)[key],
    set(value: number, k?: number) {
      const edited = at(k);
      panel.setSegments(panel.settings.segments.map((each) => (each === edited ? { ...each, [key]: value } : each)));
    },
  });
  const add = (k = 1): void => {
    const { segments } = panel.settings;
    if (k < 1 || k > segments.length + 1) throw new ScpiError(-114);
    const added = {
      startHz: segments[k - 2]?.stopHz ?? frequencyHz[0],
      stopHz: frequencyHz[1],
      points: NEW_SEGMENT_POINTS,
    };
    panel.setSegments([...segments.slice(0, k - 1), added, ...segments.slice(k - 1)]);
  };
  return [
    { header: `${root}#:ADD`, run: add },
    { header: `${root}#:DELete:ALL`, run: () => panel.setSegments([]) },
    { header: `${root}#:COUNt`, query: () => String(panel.settings.segments.length) },
    panel.number(`${root}#:FREQuency:STARt`, HERTZ, frequencyHz, field('startHz')),
    panel.number(`${root}#:FREQuency:STOP`, HERTZ, frequencyHz, field('stopHz')),
    panel.count(`${root}#:SWEep:POINts`, points, field('points')),
  ];
}

function triggering(panel: Panel): Command[] {
  const sweeps = panel.own('sweeps', Number);
  const initiate = (): void => {
    if (panel.settings.continuous) throw new ScpiError(-213);
    if (panel.settings.triggerSource === 'IMM') panel.trigger(true, sweeps.get());
  };
  return [
    switchSetting(':INITiate1?:CONTinuous[:ALL]', panel.cell('continuous')),
    { header: ':INITiate1?[:IMMediate][:ALL]', run: initiate },
    choiceSetting(':INITiate1?[:IMMediate]:SCOPe', ['ALL', 'SINGle'], panel.own('scope', String)),
    panel.count(`${panel.sense}:SWEep:COUNt`, [1, 999], sweeps),
    choiceSetting(':TRIGger1?[:SEQuence]:SOURce', ['IMMediate', 'MANual', 'EXTernal'], panel.cell('triggerSource')),
  ];
}

export const ZNB: NetworkDialect = {
  identity: (serial) => `Rohde-Schwarz,ZNB40-2Port,${serial},2.86`,
  frequencyHz: [100e3, 40e9],
  points: [1, 20_001],
  levelDbm: [-30, 10],
  refusesOutOfRange: true,
  preset: {
    triggerSource: 'IMM',
    byteOrder: 'SWAP',
    segments: [],
    traces: [{ name: 'Trc1', parameter: 'S11', format: 'MLOG' }],
    selected: 'Trc1',
    own: { sweeps: 1, scope: 'ALL' },
  },
  asFound: { own: { sweeps: 4 } },
  commands: (panel) => [
    ...namedTraces(panel, { quote: "'", define: ':SDEFine', replaces: true }),
    ...triggering(panel),
    ...panel.sweepRange(),
    ...panel.sweepType(['LINear', 'LOGarithmic', 'CW', 'POINt', 'SEGMent']),
    ...segmentTable(panel),
    ...panel.averaging(),
    ...panel.dataFormat({ ASC: ['ASC,0', 'ASC'], REAL32: ['REAL,32', 'REAL'], REAL64: ['REAL,64'] }),
    panel.correction(),
    panel.bandwidth(),
    panel.level('1?[:LEVel][:IMMediate][:AMPLitude]'),
    panel.output(),
    panel.axis(`${panel.calculate}:DATA:STIMulus`),
  ],
};

export const ZVA: NetworkDialect = {
  ...ZNB,
  identity: (serial) => `Rohde&Schwarz,ZVA24-4Port,${serial},3.60`,
  frequencyHz: [10e6, 24e9],
};
