import { execFileSync } from 'node:child_process';
import { havePeer } from '../../testing/machine';

export const havePoppler = havePeer('pdftotext');

const poppler = (command: string, pdf: Uint8Array, args: readonly string[]): Buffer =>
  execFileSync(command, args, { input: pdf, maxBuffer: 2 ** 28 });

export const pdfText = (pdf: Uint8Array): string => poppler('pdftotext', pdf, ['-layout', '-', '-']).toString();
export const pdfInfo = (pdf: Uint8Array): string => poppler('pdfinfo', pdf, ['-']).toString();

/** A line for each font, or for each raster image. */
export const pdfList = (command: 'pdffonts' | 'pdfimages', pdf: Uint8Array): string[] =>
  poppler(command, pdf, command === 'pdfimages' ? ['-list', '-'] : ['-'])
    .toString()
    .trim()
    .split('\n')
    .slice(2);

/** Each page's words as poppler places them, in points. */
function wordBoxes(pdf: Uint8Array): { size: number[]; words: { text: string; box: number[] }[] }[] {
  const pages = poppler('pdftotext', pdf, ['-bbox', '-', '-']).toString().split('<page ').slice(1);
  return pages.map((page) => ({
    size: (/width="(.+?)" height="(.+?)"/.exec(page) ?? []).slice(1).map(Number),
    words: [...page.matchAll(/xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)</g)].map((match) => ({
      text: match[5],
      box: match.slice(1, 5).map(Number),
    })),
  }));
}

/** Words that overlap each other, or come within `marginPt` of the page's edge. */
export function misplacedWords(pdf: Uint8Array, marginPt: number): string[] {
  return wordBoxes(pdf).flatMap(({ size, words }) => {
    if (words.length === 0) return ['an empty page'];
    return words.flatMap(({ text, box }, i) => {
      const outside = [0, 1].some((axis) => box[axis] < marginPt || box[axis + 2] > size[axis] - marginPt);
      const sharedPt = (other: number[], axis: number): number =>
        Math.min(box[axis + 2], other[axis + 2]) - Math.max(box[axis], other[axis]);
      // A word's box has some air above and below its letters.
      const hit = words.slice(0, i).filter((other) => sharedPt(other.box, 0) > 0.1 && sharedPt(other.box, 1) > 2.5);
      return [...(outside ? [`${text} is outside`] : []), ...hit.map((other) => `${text} overlaps ${other.text}`)];
    });
  });
}
