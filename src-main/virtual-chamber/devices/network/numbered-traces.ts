import { range } from '../../../../shared/math/range';
import type { Command } from '../../scpi/commands';
import { ScpiError } from '../../scpi/errors';
import { numbersOf, type Panel, parseParameter } from './scpi-panel';
import { PARAMETERS, type Trace } from './settings';

export const traceAt =
  (panel: Panel) =>
  (number = 1): Trace => {
    const trace = panel.settings.traces[number - 1];
    if (!trace) throw new ScpiError(-114);
    return trace;
  };

/** Traces 1 to a count, of which one is active. */
export function numberedTraces(panel: Panel, maxTraces: number): Command[] {
  const { analyzer, calculate } = panel;
  const trace = traceAt(panel);
  const resize = (count: number): void => {
    const { traces, selected } = panel.settings;
    const made = (i: number): Trace => ({ name: String(i + 1), parameter: PARAMETERS[i % 4], format: 'MLOG' });
    const kept = range(count).map((i) => traces[i] ?? made(i));
    analyzer.change({ traces: kept, selected: Number(selected) <= count ? selected : '1' });
  };
  return [
    panel.count(`${calculate}:PARameter:COUNt`, [1, maxTraces], {
      get: () => panel.settings.traces.length,
      set: resize,
    }),
    {
      header: `${calculate}:PARameter#:DEFine`,
      set(text, number) {
        trace(number).parameter = parseParameter(text);
      },
      query: (_, number) => trace(number).parameter,
    },
    { header: `${calculate}:PARameter#:SELect`, run: (number) => analyzer.change({ selected: trace(number).name }) },
    panel.traceFormat(`${calculate}[:SELected]:FORMat`),
  ];
}

/** `…:DATA:SDAT?` and `…:DATA:FDAT?` of the active trace, or of the one that `node` numbers. */
export function traceData(panel: Panel, node?: string): Command[] {
  const root = `${panel.calculate}${node ?? '[:SELected]'}:DATA`;
  const trace = node ? traceAt(panel) : () => panel.selected;
  return [
    { header: `${root}:SDATa`, query: (_, number) => panel.complexData(trace(number).parameter) },
    { header: `${root}:FDATa`, query: (_, number) => panel.formattedData(trace(number), true) },
  ];
}

/** `5,0,0,0,0,0,n`, and then each segment's start, stop and points. */
export function segmentData(panel: Panel): Command {
  const head = [5, 0, 0, 0, 0, 0];
  return {
    header: `${panel.sense}:SEGMent:DATA`,
    set(text) {
      const values = numbersOf(text);
      const [count, ...rows] = values.slice(head.length);
      if (head.some((value, i) => value !== values[i])) throw new ScpiError(-224);
      if (!(count >= 1) || rows.length !== 3 * count) throw new ScpiError(-109);
      panel.setSegments(
        range(count).map((k) => ({ startHz: rows[3 * k], stopHz: rows[3 * k + 1], points: rows[3 * k + 2] })),
      );
    },
    query() {
      const { segments } = panel.settings;
      return panel.list([...head, segments.length, ...segments.flatMap((s) => [s.startHz, s.stopHz, s.points])]);
    },
  };
}
