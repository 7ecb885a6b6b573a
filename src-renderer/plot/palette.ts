import type { Palette } from './charts';

/** The theme's colours, for what CSS cannot reach: plotly and the canvas. */
export function paletteOf(element: Element): Palette {
  const style = getComputedStyle(element);
  const [text, muted, surface, grid, edge, bad, font] = ['text', 'muted', 'surface', 'line', 'edge', 'bad', 'font'].map(
    (name) => style.getPropertyValue(`--${name}`).trim(),
  );
  return { text, muted, surface, grid, edge, bad, font };
}
