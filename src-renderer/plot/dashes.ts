import type { Dash } from '../../shared/curves/style';

/** As plotly draws them, for lines of our own. */
export const DASH_ARRAYS: Readonly<Record<Dash, string | undefined>> = {
  solid: undefined,
  dot: '3 3',
  dash: '9 9',
  longdash: '15 15',
  dashdot: '9 3 3 3',
  longdashdot: '15 6 3 6',
};
