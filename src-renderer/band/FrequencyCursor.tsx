import { type PointerEvent, type ReactElement, useState } from 'react';
import { frequencyAxis } from '../../shared/band/charts';
import { nearestIndex } from '../../shared/band/frequencies';
import type { BandView } from '../../shared/band/view';
import type { Panel } from '../../shared/figures/chart';
import { formatFrequency, formatNumber, shown } from '../../shared/format';
import { leastBy } from '../../shared/math/statistics';
import { useActions } from '../store/context';
import type { Scales } from './ChartView';

/** What lies under the pointer: a level of the map, or the nearest line. */
function readout({ map, lines }: Panel, { x, y }: { x: number; y: number }, unitHz: number): string {
  const frequencyText = (value: number): string => formatFrequency(Number((value * unitHz).toPrecision(5)));
  if (map) {
    const [row, column] = [nearestIndex(map.y, y), nearestIndex(map.x, x)];
    return `${formatNumber(map.x[column])}°, ${frequencyText(map.y[row])}: ${formatNumber(map.levelsDb[row][column])} dB`;
  }
  const i = nearestIndex(lines[0].x, x);
  const nearest = leastBy(lines, (line) => Math.abs((line.y[i] ?? Infinity) - y));
  return `${nearest.name}, ${frequencyText(nearest.x[i])}: ${shown(nearest.y[i], 2)}`;
}

/** Marks the frequency that is shown on one panel. A click or a drag chooses another. */
export function FrequencyCursor({
  band,
  panel,
  scales,
}: {
  band: BandView;
  panel: Panel;
  scales: Scales;
}): ReactElement {
  const { tune } = useActions();
  const [text, setText] = useState('');
  const { unitHz } = frequencyAxis(band.frequenciesHz);
  const [[left, top], [right, bottom]] = [scales.box.topLeft, scales.box.bottomRight];
  const at = (band.frequencyHz ?? 0) / unitHz;
  function follow(event: PointerEvent): void {
    const values = scales.valuesAt(event);
    setText(readout(panel, values, unitHz));
    if (event.buttons === 1) void tune((panel.map ? values.y : values.x) * unitHz);
  }
  return (
    <g>
      <path
        className="chart-cursor"
        d={panel.map ? `M${left} ${scales.yOf(at)}H${right}` : `M${scales.xOf(at)} ${top}V${bottom}`}
      />
      <text className="chart-readout" x={left + 8} y={top + 16}>
        {text}
      </text>
      <rect
        className="chart-target"
        x={left}
        y={top}
        width={right - left}
        height={bottom - top}
        onPointerDown={follow}
        onPointerMove={follow}
        onPointerLeave={() => setText('')}
      />
    </g>
  );
}
