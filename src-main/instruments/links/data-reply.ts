/**
 * Where the data lies in a reply, once all of it has come. An IEEE 488.2 block is `#`, a digit n, n digits of length
 * and then the bytes, which may hold line feeds. Anything else, `#0` too, runs to the end of the line.
 */
export function findData(input: string): { start: number; end: number } | undefined {
  const first = input.search(/[^\s\0]/);
  if (first < 0) return undefined;
  const digits = Number(/^#(\d)/.exec(input.slice(first, first + 2))?.[1] ?? Number.NaN);
  const start = Number.isNaN(digits) ? first : first + 2 + digits;
  const length = input.slice(first + 2, start);
  if (length.length === digits && /^\d+$/.test(length)) {
    const end = start + Number(length);
    return input.length >= end ? { start, end } : undefined;
  }
  const end = input.indexOf('\n', first);
  return end < 0 ? undefined : { start: Math.min(start, end), end };
}
