import { expect, test } from 'vitest';
import { label } from '../../../shared/figures/drawing';
import { loadFontkit } from '../libraries';
import { embeddedFontCss, loadTypeface } from './typeface';

test('widths are kerned, and leave room for a character that the font lacks', () => {
  const { measure } = loadTypeface();
  const widthEm = (text: string): number => measure(text, { sizePt: 1 });
  expect(widthEm('Te')).toBeLessThan(widthEm('T') + widthEm('e') - 0.1);
  expect(widthEm('天')).toBeGreaterThan(1);
});

test('the embedded font has the letters used, with their accents, and no others', async () => {
  const typeface = loadTypeface();
  const drawing = { widthPt: 100, heightPt: 20, shapes: [label('φ é', [0, 0], { sizePt: 8 }, 'start')] };
  const [, base64] = (await embeddedFontCss(drawing, typeface)).match(/base64,([^)]+)/) ?? [];
  const subset = loadFontkit().create(Buffer.from(base64, 'base64')) as typeof typeface.regular.font;
  const outlines = (font: typeof subset) => font.layout('φé').glyphs.map(({ path }) => path.toSVG());
  expect(outlines(subset)).toEqual(outlines(typeface.regular.font));
  expect(subset.hasGlyphForCodePoint('Z'.charCodeAt(0))).toBe(false);
});
