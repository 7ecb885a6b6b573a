/** Enough to look back over one sweep, while a board is set channel by channel. */
const LENGTH = 512;

/** A value and those before it, since a sweep reads each of its points at a different moment. */
export class History<T> {
  private readonly entries: { readonly fromMs: number; readonly value: T }[];

  constructor(initial: T) {
    this.entries = [{ fromMs: -Infinity, value: initial }];
  }

  /** What was last asked for, which may not have taken effect yet. */
  get latest(): T {
    return this.entries[this.entries.length - 1].value;
  }

  get settledAtMs(): number {
    return this.entries[this.entries.length - 1].fromMs;
  }

  set(value: T, fromMs: number): void {
    this.entries.push({ fromMs, value });
    if (this.entries.length > LENGTH) this.entries.shift();
  }

  at(atMs: number): T {
    return (this.entries.findLast(({ fromMs }) => fromMs <= atMs) ?? this.entries[0]).value;
  }
}
