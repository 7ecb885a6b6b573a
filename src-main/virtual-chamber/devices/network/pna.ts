import { range } from '../../../../shared/math/range';
import { type Command, choiceSetting, switchSetting } from '../../scpi/commands';
import { ScpiError } from '../../scpi/errors';
import { parseChoice } from '../../scpi/values';
import { namedTraces } from './named-traces';
import { type NetworkDialect, numbersOf, type Panel } from './scpi-panel';
import { clamp } from './settings';

export const KEYSIGHT_FORMATS = { ASC: ['ASC,+0', 'ASC'], REAL32: ['REAL,+32'], REAL64: ['REAL,+64'] };

function triggering(panel: Panel): Command[] {
  const { analyzer, sense } = panel;
  const groups = panel.own('groups', Number);
  const setMode = (mode: string): void => {
    analyzer.change({ continuous: mode === 'CONT' });
    // With any other source, the channel waits for a trigger, and its trace stays as it was.
    if ((mode === 'SING' || mode === 'GRO') && panel.settings.triggerSource === 'IMM') {
      panel.trigger(true, mode === 'GRO' ? groups.get() : 1);
    }
  };
  const initiate = (): void => {
    if (panel.settings.triggerSource !== 'MAN') throw new ScpiError(-213);
    panel.trigger(true);
  };
  return [
    choiceSetting(':TRIGger[:SEQuence]:SOURce', ['IMMediate', 'MANual', 'EXTernal'], panel.cell('triggerSource')),
    choiceSetting(`${sense}:SWEep:MODE`, ['HOLD', 'CONTinuous', 'SINGle', 'GROups'], {
      get: () => (panel.settings.continuous ? 'CONT' : analyzer.isSweeping ? 'SING' : 'HOLD'),
      set: setMode,
    }),
    panel.count(`${sense}:SWEep:GROups:COUNt`, [1, 999], groups),
    { header: ':INITiate1?[:IMMediate]', run: initiate },
  ];
}

/** Each segment is its state, its points, its start and its stop. */
function segmentList(panel: Panel): Command[] {
  const set = (text: string): void => {
    const [form] = text.split(',', 1);
    parseChoice(form, ['SSTOP']);
    const [count, ...values] = numbersOf(text.slice(form.length + 1));
    const width = values.length / count;
    if (!Number.isInteger(width) || width < 4) throw new ScpiError(-109);
    const rows = range(count).map((k) => values.slice(k * width));
    panel.setSegments(rows.filter(([on]) => on).map(([, points, startHz, stopHz]) => ({ points, startHz, stopHz })));
  };
  const query = (): string =>
    panel.list(panel.settings.segments.flatMap(({ points, startHz, stopHz }) => [1, points, startHz, stopHz]));
  return [
    { header: `${panel.sense}:SEGMent:LIST`, set, query },
    { header: `${panel.sense}:SEGMent:COUNt`, query: () => panel.integer(panel.settings.segments.length) },
  ];
}

/** A calibration holds on its own points, and between them while interpolation is on. */
function calibrationHolds({ analyzer: { calibratedHz, frequenciesHz }, settings }: Panel): boolean {
  const ends = [calibratedHz[0], calibratedHz[calibratedHz.length - 1]] as const;
  if (settings.own.interpolation) return frequenciesHz.every((hz) => clamp(hz, ends) === hz);
  return frequenciesHz.length === calibratedHz.length && frequenciesHz.every((hz, i) => hz === calibratedHz[i]);
}

/** A sweep that the calibration does not hold for switches the correction off, and going back does not switch it on. */
const droppingCorrection =
  (panel: Panel) =>
  ({ set, ...command }: Command): Command => ({
    ...command,
    set:
      set &&
      ((value, suffix) => {
        set(value, suffix);
        if (!calibrationHolds(panel)) panel.analyzer.change({ corrected: false });
      }),
  });

export const PNA: NetworkDialect = {
  identity: (serial) => `Agilent Technologies,N5227A,${serial},A.09.90.21`,
  frequencyHz: [10e6, 67e9],
  points: [1, 20_001],
  levelDbm: [-30, 10],
  signsNumbers: true,
  preset: {
    triggerSource: 'IMM',
    traces: [{ name: 'CH1_S11_1', parameter: 'S11', format: 'MLOG' }],
    selected: undefined,
    own: { interpolation: true, groups: 1 },
  },
  commands: (panel) => [
    ...namedTraces(panel, { quote: '"', define: '[:DEFine]:EXTended' }),
    ...triggering(panel),
    ...[
      ...panel.sweepRange(),
      ...panel.sweepType(['LINear', 'LOGarithmic', 'CW', 'SEGMent']),
      ...segmentList(panel),
      switchSetting(`${panel.sense}:CORRection:INTerpolate[:STATe]`, panel.own('interpolation', Boolean)),
    ].map(droppingCorrection(panel)),
    panel.correction('[:STATe]', () => calibrationHolds(panel)),
    ...panel.averaging(),
    ...panel.dataFormat(KEYSIGHT_FORMATS),
    panel.bandwidth(),
    panel.level('1?[:LEVel][:IMMediate][:AMPLitude]'),
    panel.output(),
    panel.axis(`${panel.sense}:X[:VALues]`),
    {
      header: `${panel.calculate}:X[:VALues]`,
      query: () => panel.selected && panel.list(panel.analyzer.frequenciesHz),
    },
  ],
};
