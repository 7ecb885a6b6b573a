import { isUtf8 } from 'node:buffer';
import { detect } from 'chardet';
import iconv from 'iconv-lite';
import { Refusal } from '../refusal';

const SAMPLE_BYTES = 65_536;
const END_OF_FILE_MARK = 0x1a;

const BYTE_ORDER_MARKS = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

const BINARY_SIGNATURES = [
  ['PK\x03\x04', 'a ZIP archive or an Excel workbook', 'Unpack it, or save the sheet as CSV.'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook or another Office file', 'Save the sheet as CSV.'],
  ['\x1f\x8b', 'a gzip archive', 'Unpack it first.'],
  ['%PDF', 'a PDF document'],
  ['\x89PNG', 'a PNG image'],
  ['\xff\xd8\xff', 'a JPEG image'],
  ['\x89HDF', 'an HDF5 file'],
  ['MATLAB ', 'a MATLAB data file'],
  ['\x93NUMPY', 'a NumPy array'],
] as const;

const EXPORT_AS_TEXT = 'Export the pattern as text from the program that made it.';

/** Without a mark, UTF-16 shows as a zero in every other byte. */
function wideEncoding(sample: string): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => sample.startsWith(mark));
  if (marked) return marked[1];
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === '\0') zeros[i % 2]++;
  const most = 0.35 * sample.length;
  if (zeros[1] > most && zeros[0] < 0.1 * most) return 'utf-16le';
  return zeros[0] > most && zeros[1] < 0.1 * most ? 'utf-16be' : undefined;
}

/** Statistics need whole words of another script. A lone ° or é is Western European. */
function legacyEncoding(sample: string): string {
  const words = sample.match(/[\x80-\xff]{3,}/g);
  const guess = words && detect(Buffer.from(words.join(' '), 'latin1'));
  return guess && iconv.encodingExists(guess) && !guess.startsWith('UTF') ? guess : 'windows-1252';
}

function refuseBinary(sample: string): void {
  const known = BINARY_SIGNATURES.find(([signature]) => sample.startsWith(signature));
  if (known) throw new Refusal(`is ${known[1]}, a format that is not read.`, known[2] ?? EXPORT_AS_TEXT);
  const start = Buffer.from(sample.slice(0, 1024), 'latin1');
  if (start.filter((byte) => byte < 9).length > 0.02 * start.length) {
    throw new Refusal('is a binary file, not a text export.', EXPORT_AS_TEXT);
  }
}

/** A file's text as UTF-8 with no byte-order mark, however it was saved. */
export function toUtf8(bytes: Buffer): Buffer {
  const sample = bytes.toString('latin1', 0, SAMPLE_BYTES);
  const wide = wideEncoding(sample);
  if (!wide) refuseBinary(sample);
  const body = sample.startsWith('\xef\xbb\xbf') ? bytes.subarray(3) : bytes;
  const text = !wide && isUtf8(body) ? body : Buffer.from(iconv.decode(body, wide ?? legacyEncoding(sample)));
  return text.at(-1) === END_OF_FILE_MARK ? text.subarray(0, -1) : text;
}
