import { createInterface, type Interface } from 'node:readline';
import type { Progress, Prompt } from '../../../shared/contract/state';
import { keyOf } from '../../../shared/plan/compare';
import type { SessionView } from '../../../shared/session/session';

const INTERVAL_MS = { terminal: 100, log: 2000 };

/** A run's side of a conversation on standard error and standard input. */
export class Terminal {
  private readonly live = process.stderr.isTTY;
  private stage?: string;
  private shownMs = 0;
  private lineOpen = false;
  private readonly warned = new Set<string>();
  private input?: { readonly reader: Interface; readonly lines: AsyncIterator<string> };

  /** What a resumed session holds already is not said again. */
  constructor(private reported: Pick<SessionView, 'notices' | 'checks'> = { notices: [] }) {}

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

  /** Passes on a session's new warnings and notices. */
  report({ notices, checks }: SessionView): void {
    const isNew = checks && checks !== this.reported.checks && keyOf(checks) !== keyOf(this.reported.checks);
    for (const { id, verdict, detail, remedy = '' } of isNew ? checks.checks : []) {
      if (verdict !== 'warn' || this.warned.has(id)) continue;
      this.warned.add(id);
      this.say(`Warning: ${detail} ${remedy}`);
    }
    for (const { severity, text } of notices.slice(this.reported.notices.length)) {
      this.say(severity === 'warning' ? `Warning: ${text}` : text);
    }
    this.reported = { notices, checks };
  }

  show({ text, step, steps, warning }: Prompt): void {
    if (warning) this.say(`Warning: ${warning} If it reads the same again, it is kept.`);
    this.say(`Step ${step} of ${steps}: ${text}`);
  }

  /** False if standard input has ended. */
  async waitForEnter(): Promise<boolean> {
    this.say('Press Enter when that is done.');
    if (!this.input) {
      const reader = createInterface({ input: process.stdin, terminal: false });
      this.input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    return !(await this.input.lines.next()).done;
  }

  close(): void {
    if (this.lineOpen) process.stderr.write('\r\x1b[K');
    this.input?.reader.close();
  }
}
