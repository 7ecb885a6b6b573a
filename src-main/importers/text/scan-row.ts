/** An enum, because the bundler writes its members into the loop below as literals. */
export enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Nine = 57,
  Semicolon = 59,
  UpperE = 69,
  LowerE = 101,
}

const LARGEST_EXPONENT = 200;
const LONGEST_NUMBER = 40;
const POWERS_OF_TEN = Float64Array.from({ length: LARGEST_EXPONENT + 1 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * The fast path: a plain row goes from bytes to numbers with no strings made. It fills `out` and returns the place of
 * the line's end, or −1 for any other line. `mark` is the file's decimal mark, or −1 while that is unknown.
 */
export function scanRow(bytes: Uint8Array, start: number, mark: number, out: Float64Array): number {
  const separator = mark === Byte.Point ? Byte.Comma : Byte.Semicolon;
  let at = start;
  let byte = bytes[at];
  for (let field = 0; ; field++) {
    const gap = at;
    while (byte === Byte.Space || byte === Byte.Tab || byte === Byte.Semicolon || byte === separator)
      byte = bytes[++at];
    if (field === out.length) return byte === Byte.LineFeed || byte === Byte.Return ? at : -1;
    if (field > 0 && at === gap) return -1;

    const sign = byte === Byte.Minus ? -1 : 1;
    if (byte === Byte.Minus || byte === Byte.Plus) byte = bytes[++at];
    const first = at;
    let digits = 0;
    for (; byte >= Byte.Zero && byte <= Byte.Nine; byte = bytes[++at]) digits = digits * 10 + (byte - Byte.Zero);
    if (at === first) return -1;
    let exponent = 0;
    if (byte === mark) {
      for (byte = bytes[++at]; byte >= Byte.Zero && byte <= Byte.Nine; byte = bytes[++at], exponent--) {
        digits = digits * 10 + (byte - Byte.Zero);
      }
    }
    if (byte === Byte.LowerE || byte === Byte.UpperE) {
      byte = bytes[++at];
      const negative = byte === Byte.Minus;
      if (negative || byte === Byte.Plus) byte = bytes[++at];
      const powerStart = at;
      let power = 0;
      for (; byte >= Byte.Zero && byte <= Byte.Nine; byte = bytes[++at]) power = power * 10 + (byte - Byte.Zero);
      if (at === powerStart) return -1;
      exponent = negative ? exponent - power : exponent + power;
    }
    if (at - first > LONGEST_NUMBER || Math.abs(exponent) > LARGEST_EXPONENT) return -1;
    out[field] = sign * (exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent]);
  }
}
