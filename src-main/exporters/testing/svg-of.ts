import type { Figure } from '../../../shared/figures/figure';
import { layOutFigure } from '../../../shared/figures/layout';
import type { FigureOptions } from '../../../shared/figures/options';
import { toSvg } from '../../../shared/figures/svg';
import { loadTypeface } from '../fonts/typeface';

const { measure } = loadTypeface();

/** A figure's SVG, less its embedded font. */
export const svgOf = (figure: Figure, options: Partial<FigureOptions> = {}): string =>
  toSvg(layOutFigure(figure, { format: 'svg', ...options }, measure), figure.title);
