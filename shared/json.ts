/** JSON that also carries typed arrays, as base64 of their little-endian bytes. */

const TYPED_ARRAYS = { float32: Float32Array, float64: Float64Array, bytes: Uint8Array } as const;
type TypedArrayName = keyof typeof TYPED_ARRAYS;
const NAMES = Object.keys(TYPED_ARRAYS) as TypedArrayName[];
const CHUNK_BYTES = 3 * 4096;

function toBase64(view: ArrayBufferView): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    parts.push(btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK_BYTES))));
  }
  return parts.join('');
}

function fromBase64(text: string): ArrayBuffer {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes.buffer;
}

export const stringifyJson = (value: unknown): string =>
  JSON.stringify(value, function (this: Record<string, unknown>, key, converted: unknown) {
    // A Buffer has already been through its own toJSON by now.
    const original = this[key];
    if (!ArrayBuffer.isView(original)) return converted;
    return { $array: NAMES.find((name) => original instanceof TYPED_ARRAYS[name]), base64: toBase64(original) };
  });

function revive(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || !('$array' in value) || !('base64' in value)) return value;
  const name = NAMES.find((known) => known === value.$array);
  return name && typeof value.base64 === 'string' ? new TYPED_ARRAYS[name](fromBase64(value.base64)) : value;
}

export const parseJson = (text: string): unknown => JSON.parse(text, text.includes('"$array"') ? revive : undefined);
