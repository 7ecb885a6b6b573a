const TEXTS = {
  [-104]: 'Data type error',
  [-108]: 'Parameter not allowed',
  [-109]: 'Missing parameter',
  [-113]: 'Undefined header',
  [-114]: 'Header suffix out of range',
  [-131]: 'Invalid suffix',
  [-211]: 'Trigger ignored',
  [-213]: 'Init ignored',
  [-221]: 'Settings conflict',
  [-222]: 'Data out of range',
  [-224]: 'Illegal parameter value',
  [-230]: 'Data corrupt or stale',
  [-231]: 'Data questionable;Upper window log error',
  [-350]: 'Queue overflow',
  [-410]: 'Query INTERRUPTED',
  508: 'Synthesizer unlocked',
} as const;

export type ErrorCode = keyof typeof TEXTS;

const QUEUE_LENGTH = 30;

export class ScpiError extends Error {
  constructor(readonly code: ErrorCode) {
    super(TEXTS[code]);
  }

  /** The parser could not follow the message, so it gives up on the rest of it. */
  get isCommandError(): boolean {
    return this.code <= -100 && this.code > -200;
  }
}

/** The error queue, and the event status register that summarises it. */
export class ErrorQueue {
  /** Every kind of error so far, whether or not it was read. */
  readonly seen = new Set<string>();
  private codes: ErrorCode[] = [];
  private events = 0;

  /** Keysight writes `+0` where others write `0`. */
  constructor(private readonly plusSign: string) {}

  get isEmpty(): boolean {
    return this.codes.length === 0;
  }

  push(code: ErrorCode, cause = ''): void {
    if (this.seen.size < QUEUE_LENGTH) this.seen.add(`${TEXTS[code]}: ${cause.slice(0, 80)}`);
    if (this.codes.length < QUEUE_LENGTH) this.codes.push(code);
    else this.codes[QUEUE_LENGTH - 1] = -350;
    // Command, execution, device and query errors are bits 5 to 2.
    this.flag(code > 0 ? 8 : 64 >> Math.floor(-code / 100));
  }

  pop(): string {
    const code = this.codes.shift();
    if (code === undefined) return `${this.plusSign}0,"No error"`;
    return `${code > 0 ? this.plusSign : ''}${code},"${TEXTS[code]}"`;
  }

  popAll(): string {
    const entries = [this.pop()];
    while (!this.isEmpty) entries.push(this.pop());
    return entries.join(',');
  }

  flag(bit: number): void {
    this.events |= bit;
  }

  takeEvents(): number {
    const { events } = this;
    this.events = 0;
    return events;
  }

  clear(): void {
    this.codes = [];
    this.events = 0;
  }
}
