const MAX_ENTRY_CHARS = 300;
const SYMBOLS = { sent: '>', received: '<', note: '#' } as const;

interface Entry {
  readonly atMs: number;
  readonly resource: string;
  readonly kind: keyof typeof SYMBOLS;
  readonly text: string;
}

const printable = (text: string): string =>
  text.replace(/[^ -~]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** A slice alone would keep a whole trace in memory. */
const copyOf = (text: string): string => Buffer.from(text).toString();

/** The latest messages to and from every instrument, for a bug report. */
export class TrafficLog {
  private readonly ring: Entry[] = [];
  private recorded = 0;

  constructor(private readonly capacity: number = 20_000) {}

  record(resource: string, kind: Entry['kind'], text: string): void {
    const kept =
      text.length > MAX_ENTRY_CHARS ? `${copyOf(text.slice(0, MAX_ENTRY_CHARS))}... (${text.length} bytes)` : text;
    this.ring[this.recorded++ % this.capacity] = { atMs: Date.now(), resource, kind, text: kept };
  }

  /** One line per entry, oldest first: `>` sent, `<` received, `#` a note. */
  text(): string {
    const dropped = this.recorded - this.ring.length;
    const lines = this.entries().map(
      ({ atMs, resource, kind, text }) =>
        `${new Date(atMs).toISOString()} ${printable(resource)} ${SYMBOLS[kind]} ${printable(text)}\n`,
    );
    return (dropped > 0 ? `# ${dropped} earlier entries were dropped\n` : '') + lines.join('');
  }

  /** The same without times and addresses. */
  messages(): string[] {
    return this.entries().map(({ kind, text }) => `${SYMBOLS[kind]} ${printable(text)}`);
  }

  private entries(): Entry[] {
    const oldest = (this.recorded - this.ring.length) % this.capacity;
    return [...this.ring.slice(oldest), ...this.ring.slice(0, oldest)];
  }
}
