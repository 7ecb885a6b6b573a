import type { ReactElement } from 'react';
import type { Block } from '../../shared/figures/drawing';
import { shapesSvg } from '../../shared/figures/svg';
import type { TextWidth } from '../../shared/figures/text';

/** Its 8-point text comes out at about 11 pixels beside a step's controls. */
export const FIGURE_WIDTH_PT = 320;

const MEAN_LETTER_EM = 0.56;

/** The window's font is not the exports', so its widths are only estimated. */
export const roughTextWidth: TextWidth = (text, { sizePt }) => text.length * sizePt * MEAN_LETTER_EM;

/** A drawing that the report has too, in the theme's colours. */
export function FigureView({ label, block }: { label: string; block: Block }): ReactElement {
  const viewBox = `-4 -4 ${FIGURE_WIDTH_PT + 8} ${block.heightPt + 8}`;
  return (
    <svg
      className="figure-view"
      viewBox={viewBox}
      role="img"
      aria-label={label}
      // biome-ignore lint/security/noDangerouslySetInnerHtml: shapesSvg escapes all text.
      dangerouslySetInnerHTML={{ __html: shapesSvg(block.shapes) }}
    />
  );
}
