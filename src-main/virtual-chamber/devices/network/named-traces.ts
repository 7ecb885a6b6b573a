import type { Command } from '../../scpi/commands';
import { ScpiError } from '../../scpi/errors';
import { type Panel, parseParameter, unquoted } from './scpi-panel';

interface Naming {
  readonly quote: string;
  /** The node that makes a trace. */
  readonly define: string;
  /** Making a trace selects it, and replaces one of the same name. */
  readonly replaces?: boolean;
}

/** Traces that are made, selected and deleted by name. */
export function namedTraces(panel: Panel, { quote, define, replaces }: Naming): Command[] {
  const { analyzer } = panel;
  const root = `${panel.calculate}:PARameter`;
  const others = (name: string) => panel.settings.traces.filter((trace) => trace.name !== name);
  const existing = (text: string): string => {
    const name = unquoted(text.split(',')[0]);
    if (others(name).length === panel.settings.traces.length) throw new ScpiError(-224);
    return name;
  };
  const make = (text: string): void => {
    const [name, parameter] = text.split(',').map(unquoted);
    if (!replaces && others(name).length < panel.settings.traces.length) throw new ScpiError(-221);
    const traces = [...others(name), { name, parameter: parseParameter(parameter), format: 'MLOG' }];
    analyzer.change({ traces, ...(replaces && { selected: name }) });
  };
  const remove = (text: string): void => {
    const [name, { selected }] = [existing(text), panel.settings];
    analyzer.change({ traces: others(name), selected: selected === name ? undefined : selected });
  };
  const removeAll = (): void => {
    analyzer.resets++;
    analyzer.change({ traces: [], selected: undefined });
  };
  const catalogue = (): string => panel.settings.traces.map(({ name, parameter }) => `${name},${parameter}`).join(',');
  return [
    { header: `${root}:CATalog[:EXTended]`, query: () => quote + (catalogue() || 'NO CATALOG') + quote },
    { header: root + define, set: make },
    {
      header: `${root}:SELect`,
      set: (text) => analyzer.change({ selected: existing(text) }),
      query: () => quote + (panel.settings.selected ?? '') + quote,
    },
    { header: `${root}:DELete[:NAME]`, set: remove },
    { header: `${root}:DELete:ALL`, run: removeAll },
    panel.selectedData(),
    panel.traceFormat(`${panel.calculate}:FORMat`),
  ];
}
