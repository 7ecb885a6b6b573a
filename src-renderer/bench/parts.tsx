import type { ReactElement } from 'react';
import type { Tone } from '../controls/blocks';

/** The left edge and the middle height. */
interface At {
  readonly x: number;
  readonly y: number;
}

export function Box({
  x,
  y,
  width,
  height = 22,
  text,
  tone,
}: At & { width: number; height?: number; text: string; tone?: Tone }): ReactElement {
  return (
    <g className={tone}>
      <rect className="part" x={x} y={y - height / 2} width={width} height={height} rx={3} />
      <text x={x + width / 2} y={y + 4}>
        {text}
      </text>
    </g>
  );
}

export function Wire({ d, dashed }: { d: string; dashed?: boolean }): ReactElement {
  return <path className={dashed ? 'wire dashed' : 'wire info'} d={d} />;
}

export function Element({ x, y }: At): ReactElement {
  return <path className="part info" d={`M${x} ${y}l14 -8v16z`} />;
}

export function Horn({ x, y }: At): ReactElement {
  return <path className="part info" d={`M${x} ${y - 14}l16 9h8v10h-8l-16 9z`} />;
}
