import type { ReactElement } from 'react';
import type { Axis } from '../../shared/figures/axes';
import type { Point } from '../../shared/figures/drawing';
import { axisAbout, lineChart } from '../../shared/figures/line-chart';
import { drawnIndexes } from './decimate';
import { FIGURE_WIDTH_PT, FigureView, roughTextWidth } from './FigureView';

interface Props {
  readonly title: string;
  readonly across: Axis;
  readonly x: readonly number[];
  /** One for each port or generator, which the key numbers from 1. */
  readonly lines: readonly (readonly (number | null)[])[];
}

/** A few lines against one quantity, beside a step's controls. */
export function SmallChart({ title, across, x, lines }: Props): ReactElement {
  const series = lines.map((line, n) => ({
    name: String(n + 1),
    points: drawnIndexes(line).flatMap((i): Point[] => (line[i] === null ? [] : [[x[i], line[i]]])),
  }));
  const upward = axisAbout(
    series.flatMap(({ points }) => points.map(([, y]) => y)),
    1,
    title,
  );
  const size = { widthPt: FIGURE_WIDTH_PT, heightPt: 125 };
  const block = lineChart(series, across, upward, size, roughTextWidth);
  return <FigureView label={title} block={block} />;
}
