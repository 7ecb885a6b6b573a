import { type KeyboardEvent, type PointerEvent, type ReactElement, useState } from 'react';
import type { GateWindow } from '../../shared/band/gate';
import { formatNumber } from '../../shared/format';
import type { Scales } from './ChartView';

const HANDLE_PX = 12;
const KEY_STEP_NS = 0.2;
const LEAST_SPAN_NS = 0.1;

type Part = 'start' | 'stop' | 'centre';

function movedBy({ centreNs, spanNs }: GateWindow, part: Part, byNs: number): GateWindow {
  const grownNs = Math.max(LEAST_SPAN_NS - spanNs, { start: -byNs, stop: byNs, centre: 0 }[part]);
  const shiftNs = { start: -grownNs / 2, stop: grownNs / 2, centre: byNs }[part];
  return { centreNs: Number((centreNs + shiftNs).toFixed(2)), spanNs: Number((spanNs + grownNs).toFixed(2)) };
}

interface Props {
  readonly gate: GateWindow;
  readonly scales: Scales;
  onChange(gate: GateWindow): Promise<void>;
}

/** The gate's two edges and its middle, to drag or to move with the arrow keys. */
export function GateHandles({ gate, scales, onChange }: Props): ReactElement {
  const [drag, setDrag] = useState<{ fromNs: number; gate: GateWindow; released?: boolean }>();
  const { centreNs, spanNs } = drag?.gate ?? gate;
  const timesNs = { start: centreNs - spanNs / 2, centre: centreNs, stop: centreNs + spanNs / 2 };
  const [top, bottom] = [scales.box.topLeft[1], scales.box.bottomRight[1]];
  const handle = (part: Part, left: number, width: number): ReactElement => (
    <rect
      className={`gate-${part === 'centre' ? 'body' : 'edge'}`}
      role="slider"
      tabIndex={0}
      aria-label={`Gate ${part}`}
      aria-valuenow={timesNs[part]}
      aria-valuetext={`${formatNumber(timesNs[part], 2)} ns`}
      x={left}
      y={top}
      width={width}
      height={bottom - top}
      onPointerDown={(event: PointerEvent) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ fromNs: scales.valuesAt(event).x, gate });
      }}
      onPointerMove={(event) =>
        drag &&
        !drag.released &&
        setDrag({ ...drag, gate: movedBy(gate, part, scales.valuesAt(event).x - drag.fromNs) })
      }
      onPointerUp={async () => {
        setDrag(drag && { ...drag, released: true });
        if (drag && drag.gate !== gate) await onChange(drag.gate);
        setDrag(undefined);
      }}
      onKeyDown={({ key }: KeyboardEvent) => {
        const byNs = { ArrowLeft: -KEY_STEP_NS, ArrowRight: KEY_STEP_NS }[key];
        if (byNs) void onChange(movedBy(gate, part, byNs));
      }}
    />
  );
  const [left, right] = [scales.xOf(timesNs.start), scales.xOf(timesNs.stop)];
  return (
    <g>
      <path className="chart-cursor" d={`M${left} ${top}V${bottom}M${right} ${top}V${bottom}`} />
      {handle('centre', left, right - left)}
      {handle('start', left - HANDLE_PX / 2, HANDLE_PX)}
      {handle('stop', right - HANDLE_PX / 2, HANDLE_PX)}
    </g>
  );
}
