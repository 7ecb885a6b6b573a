import type { ReactElement } from 'react';
import { range } from '../../shared/math/range';
import { Box, Element, Horn, Wire } from '../bench/parts';
import { Drawing } from '../controls/blocks';

const MAX_DRAWN = 9;
const [LEFT_PX, RIGHT_PX] = [150, 420];

interface Props {
  readonly count: number;
  /** From 1. */
  readonly element?: number;
  readonly done?: readonly number[];
  readonly withSwitch?: boolean;
  /** The horn's cable is on that output of the switch. */
  readonly bypassed?: boolean;
}

function description({ count, element = 1, withSwitch, bypassed }: Props): string {
  if (bypassed) return `Port 2’s cable is on output ${element} of the switch.`;
  const feed = withSwitch
    ? `a switch with ${count} outputs`
    : `element ${element} of ${count}, with the others terminated`;
  return `Port 1 of the analyzer feeds ${feed}. The horn feeds port 2.`;
}

/** The elements in a row, seen from behind. Of many, those around the one in hand are drawn. */
export function AnalyzerDiagram(props: Props): ReactElement {
  const { count, element = 1, done = [], withSwitch, bypassed } = props;
  const first = Math.max(1, Math.min(element - (MAX_DRAWN >> 1), count - MAX_DRAWN + 1));
  const numbers = range(Math.min(count, MAX_DRAWN)).map((i) => first + i);
  const xOf = (number: number): number => LEFT_PX + ((number - first + 0.5) * (RIGHT_PX - LEFT_PX)) / numbers.length;
  const middle = (LEFT_PX + RIGHT_PX) / 2;
  return (
    <Drawing label={description(props)} height={150}>
      <Wire d={withSwitch ? `M96 132H${LEFT_PX}` : `M96 132H${xOf(element)}V96`} />
      <Wire d={bypassed ? `M96 106H120V40H${xOf(element)}V96` : `M96 106H120V12H${middle}`} />
      <Box x={8} y={119} width={88} height={48} text="Analyzer" />
      <text className="caption" x={104} y={101}>
        2
      </text>
      <text className="caption" x={104} y={145}>
        1
      </text>
      {!bypassed && (
        <g transform={`rotate(-90 ${middle} 36)`}>
          <Horn x={middle} y={36} />
        </g>
      )}
      {numbers.map((number) => {
        const x = xOf(number);
        const inHand = number === element && (bypassed || !withSwitch);
        return (
          <g key={number}>
            {withSwitch ? (
              <Wire d={`M${x} 96V121`} />
            ) : (
              !inHand && <path className="part" d={`M${x} 96v5h-4v12h8v-12h-4`} />
            )}
            {!(inHand && bypassed) && (
              <g transform={`rotate(-90 ${x} 76)`}>
                <Element x={x} y={76} />
              </g>
            )}
            <Box
              x={x - 13}
              y={86}
              width={26}
              height={20}
              text={String(number)}
              tone={inHand ? 'warn' : done.includes(number) ? 'good' : undefined}
            />
          </g>
        );
      })}
      {withSwitch ? (
        <Box x={LEFT_PX} y={132} width={RIGHT_PX - LEFT_PX} text="Switch" />
      ) : (
        <text className="caption" x={xOf(element) > middle ? 190 : 380} y={xOf(element) > middle ? 146 : 130}>
          Others: 50 Ω loads
        </text>
      )}
      {first > 1 && (
        <text x={LEFT_PX - 8} y={90}>
          …
        </text>
      )}
      {first + numbers.length <= count && (
        <text x={RIGHT_PX + 8} y={90}>
          …
        </text>
      )}
    </Drawing>
  );
}
