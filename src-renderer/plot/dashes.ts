import type { Dash } from '../../shared/curves/style';

/** For plotly and for lines of our own. Plotly's named dashes leave gaps wide enough to hide a null. */
export const DASH_ARRAYS: Readonly<Record<Dash, string | undefined>> = {
  solid: undefined,
  dot: '2px,2.5px',
  dash: '7px,3px',
  longdash: '13px,4px',
  dashdot: '7px,2.5px,2px,2.5px',
  longdashdot: '13px,3px,2px,3px',
};
