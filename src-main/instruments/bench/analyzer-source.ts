import type { AnalyzerDriver } from '../analyzers/analyzer';
import type { Source, SourceState } from '../bench-types';
import { onEach } from '../instrument';

/** A network analyzer's port 1. Its frequencies are set with the receiver's. */
export class AnalyzerSource implements Source {
  readonly alwaysOn: boolean;

  constructor(private readonly analyzer: AnalyzerDriver) {
    this.alwaysOn = !analyzer.switchesRf;
  }

  assertAllowed(frequenciesHz: readonly number[]): void {
    this.analyzer.assertAllowed(frequenciesHz);
  }

  readState(): Promise<SourceState[]> {
    return onEach([this.analyzer], async (analyzer) => ({
      label: analyzer.label,
      staysOn: (await analyzer.readRf()) ?? true,
    }));
  }

  async tune(): Promise<void> {}

  async setRf(on: boolean): Promise<void> {
    await onEach([this.analyzer], (analyzer) => analyzer.setRf(on));
  }
}
