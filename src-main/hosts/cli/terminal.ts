import { createInterface, type Interface } from 'node:readline';
import type { Progress, Prompt } from '../../../shared/contract/state';
import { LabError } from '../../../shared/problem';
import type { SessionRecord } from '../../../shared/session/records';

const INTERVAL_MS = { terminal: 100, log: 2000 };

/** A run's side of a conversation on standard error and standard input. */
export class Terminal {
  private readonly live = process.stderr.isTTY;
  private stage?: string;
  private shownMs = 0;
  private lineOpen = false;
  private readonly warned = new Set<string>();
  private input?: { readonly reader: Interface; readonly lines: AsyncIterator<string> };

  say(text: string): void {
    process.stderr.write(`${this.lineOpen ? '\r\x1b[K' : ''}${text}\n`);
    this.lineOpen = false;
  }

  progress({ stage, done, total, secondsLeft }: Progress): void {
    const due = performance.now() - this.shownMs >= (this.live ? INTERVAL_MS.terminal : INTERVAL_MS.log);
    if (stage === this.stage && !due && done < total) return;
    [this.stage, this.shownMs] = [stage, performance.now()];
    const text = `${stage}: ${done} of ${total}${secondsLeft ? `, ${Math.ceil(secondsLeft)} s left` : ''}`;
    process.stderr.write(this.live ? `\r\x1b[K${text}` : `${text}\n`);
    this.lineOpen = this.live;
  }

  /** Passes on the warnings and notices among a session's new records. */
  report(records: readonly SessionRecord[]): void {
    for (const record of records) {
      if (record.type === 'notice') this.say(record.severity === 'warning' ? `Warning: ${record.text}` : record.text);
      if (record.type !== 'checks') continue;
      for (const { id, verdict, detail, remedy = '' } of record.checks) {
        if (verdict !== 'warn' || this.warned.has(id)) continue;
        this.warned.add(id);
        this.say(`Warning: ${detail} ${remedy}`);
      }
    }
  }

  show({ text, step, steps }: Prompt): void {
    this.say(`Step ${step} of ${steps}: ${text}`);
  }

  async waitForEnter(signal: AbortSignal): Promise<void> {
    this.say('Press Enter when that is done.');
    if (!this.input) {
      const reader = createInterface({ input: process.stdin, terminal: false, signal });
      this.input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    if (!(await this.input.lines.next()).done) return;
    throw new LabError(
      'Alignment at the connectors needs someone to change the cables, but standard input has ended.',
      'Run it in a terminal, or choose another alignment method.',
    );
  }

  close(): void {
    if (this.lineOpen) process.stderr.write('\r\x1b[K');
    this.input?.reader.close();
  }
}
