import { detect } from 'chardet';
import iconv from 'iconv-lite';

/** Statistics need whole words of another script. A lone ° or é, or a run of hard spaces, is Western European. */
function legacyEncoding(sample: string): string {
  const words = sample.replace(/\xa0{2,}/g, ' ').match(/[\x80-\xff]{3,}/g);
  const guess = words && detect(Buffer.from(words.join(' '), 'latin1'));
  return guess && iconv.encodingExists(guess) && !guess.startsWith('UTF') ? guess : 'windows-1252';
}

/** Text as UTF-8. Where its encoding is not known, the sample of its first bytes suggests a code page. */
export const recode = (bytes: Buffer, sample: string, encoding: string = legacyEncoding(sample)): Buffer =>
  Buffer.from(iconv.decode(bytes, encoding));
