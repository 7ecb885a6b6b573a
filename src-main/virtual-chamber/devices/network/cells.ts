import type { Cell } from '../../scpi/commands';
import type { NetworkAnalyzer } from './analyzer';
import { type AnalyzerSettings, clamp } from './settings';

/** An analyzer's settings, in the form that a command sets and reads. */
export class Cells {
  constructor(readonly analyzer: NetworkAnalyzer) {}

  get settings(): AnalyzerSettings {
    return this.analyzer.settings;
  }

  cell<K extends keyof AnalyzerSettings>(key: K): Cell<AnalyzerSettings[K]> {
    return { get: () => this.settings[key], set: (value) => this.analyzer.change({ [key]: value }) };
  }

  whole(key: 'points' | 'averageCount'): Cell<number> {
    const { get, set } = this.cell(key);
    return { get, set: (value) => set(Math.round(value)) };
  }

  /** A setting that only this model has. Its preset value is in the model's `preset.own`. */
  own<T extends string | number | boolean>(name: string, read: (value: unknown) => T): Cell<T> {
    return {
      get: () => read(this.settings.own[name]),
      set: (value) => this.analyzer.change({ own: { ...this.settings.own, [name]: value } }),
    };
  }

  /** A start above the stop takes the stop with it, and the reverse. */
  range(): Record<'start' | 'stop' | 'centre' | 'span', Cell<number>> {
    const limits = this.analyzer.kind.frequencyHz;
    const tune = (startHz: number, stopHz: number): void =>
      this.analyzer.change({ startHz: clamp(Math.round(startHz), limits), stopHz: clamp(Math.round(stopHz), limits) });
    const centreHz = (): number => (this.settings.startHz + this.settings.stopHz) / 2;
    const spanHz = (): number => this.settings.stopHz - this.settings.startHz;
    const about = (middleHz: number, widthHz: number): void => {
      const halfHz = Math.min(widthHz / 2, middleHz - limits[0], limits[1] - middleHz);
      tune(middleHz - halfHz, middleHz + halfHz);
    };
    return {
      start: { ...this.cell('startHz'), set: (hz) => tune(hz, Math.max(hz, this.settings.stopHz)) },
      stop: { ...this.cell('stopHz'), set: (hz) => tune(Math.min(hz, this.settings.startHz), hz) },
      centre: { get: centreHz, set: (hz) => about(hz, spanHz()) },
      span: { get: spanHz, set: (hz) => about(centreHz(), hz) },
    };
  }
}
