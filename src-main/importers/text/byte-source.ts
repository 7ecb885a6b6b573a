import { readSync } from 'node:fs';

/** Bytes that are read a piece at a time, so that a large file is never in memory whole. */
export interface ByteSource {
  readonly size: number;
  /** Copies as many bytes as fit and exist, and returns their number. */
  copy(target: Uint8Array, position: number): number;
}

export const bufferSource = (bytes: Buffer): ByteSource => ({
  size: bytes.length,
  copy: (target, position) => bytes.copy(target, 0, Math.min(position, bytes.length)),
});

export const fileSource = (descriptor: number, size: number): ByteSource => ({
  size,
  copy(target, position) {
    const wanted = Math.max(0, Math.min(target.length, size - position));
    for (let done = 0; done < wanted; ) {
      const count = readSync(descriptor, target, done, wanted - done, position + done);
      if (count === 0) throw new Error('it changed while it was being read.');
      done += count;
    }
    return wanted;
  },
});

export const partOf = (whole: ByteSource, start: number, end: number): ByteSource => ({
  size: end - start,
  copy: (target, position) => whole.copy(target.subarray(0, Math.max(0, end - start - position)), start + position),
});

export function bytesOf(source: ByteSource, start: number, end: number): Buffer {
  const bytes = Buffer.alloc(Math.min(end, source.size) - Math.max(0, start));
  source.copy(bytes, Math.max(0, start));
  return bytes;
}
