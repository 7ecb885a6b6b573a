import { expect, test } from 'vitest';
import { parseJson, stringifyJson } from './json';

test('typed arrays are stored as base64 of their little-endian bytes', () => {
  expect(stringifyJson({ a: Float32Array.of(1) })).toBe('{"a":{"$array":"float32","base64":"AACAPw=="}}');
});

test('long arrays, views and not-a-number come back as they were', () => {
  const long = Float64Array.from({ length: 10_001 }, (_, i) => i / 7);
  const value = { long, view: Float32Array.of(1, Number.NaN, 3).subarray(1), text: '"$array"' };
  expect(parseJson(stringifyJson(value))).toEqual(value);
});

test('a Buffer comes back as bytes', () => {
  expect(parseJson(stringifyJson([Buffer.from([0, 255])]))).toEqual([Uint8Array.of(0, 255)]);
});
