import type { ReactElement } from 'react';
import { range } from '../../shared/math/range';
import { Drawing } from '../controls/blocks';
import { Box, Element, Horn, Wire } from './parts';

const MAX_ROWS = 4;
const ROW_PX = 28;

interface Props {
  readonly count: number;
  /** One source feeds a phase-shifter board. */
  readonly board?: boolean;
  /** A network analyzer is both that source and the receiver. */
  readonly analyzer?: boolean;
  readonly distanceM?: number;
  /** The element whose feed has the adapter, from 1. */
  readonly adapterOn?: number;
}

/** Generators on one reference, each to its element; the horn to the receiver. Of many, the first and last are drawn. */
export function WiringDiagram({ count, board, analyzer, distanceM, adapterOn }: Props): ReactElement {
  const numbers =
    count <= MAX_ROWS
      ? range(count).map((n) => n + 1)
      : [1, Math.min(count - 1, Math.max(2, adapterOn ?? 2)), 0, count];
  const yOf = (row: number): number => 22 + row * ROW_PX + (numbers.length === 1 ? ROW_PX / 2 : 0);
  const middle = (yOf(0) + yOf(numbers.length - 1)) / 2;
  const foot = yOf(numbers.length - 1) + 24;
  const feed = board ? 'One source feeds a phase shifter for' : 'A shared reference locks a generator for';
  return (
    <Drawing label={`Wiring. ${feed} each of ${count} elements. The horn feeds the receiver.`} height={foot + 12}>
      <Wire d={`M72 ${middle}H84M84 ${yOf(0)}V${yOf(numbers.length - 1)}`} dashed={!board} />
      {!analyzer && <Wire d={`M40 ${middle + 11}V${foot}H400V${middle + 11}`} dashed />}
      <Box x={8} y={middle} width={64} text={analyzer ? 'Port 1' : board ? 'Source' : '10 MHz'} />
      {numbers.map((number, row) =>
        number === 0 ? (
          <text key={number} x={140} y={yOf(row) + 4}>
            ⋮
          </text>
        ) : (
          <g key={number}>
            <Wire d={`M84 ${yOf(row)}H96`} dashed={!board} />
            <Wire d={`M184 ${yOf(row)}H250`} />
            <Box x={96} y={yOf(row)} width={88} text={`${board ? 'Shifter' : 'Generator'} ${number}`} />
            {number === adapterOn && <Box x={191} y={yOf(row)} width={52} text="Adapter" tone="warn" />}
            <Element x={250} y={yOf(row)} />
          </g>
        ),
      )}
      <text className="caption" x={298} y={middle + 4}>
        {distanceM === undefined ? 'far' : `${distanceM} m`}
      </text>
      <Wire d={`M352 ${middle}H368`} />
      <Horn x={328} y={middle} />
      <Box x={368} y={middle} width={64} text={analyzer ? 'Port 2' : 'Receiver'} />
    </Drawing>
  );
}
