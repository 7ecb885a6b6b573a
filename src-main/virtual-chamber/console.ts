import { LabError } from '../../shared/problem';
import type { Chamber } from './chamber';
import { FAULT_KINDS } from './faults';

export const CONSOLE_HELP = `  array [N]                     every cable on its element; N also gets an adapter
  combiner A B                  cables A and B on the combiner's inputs
  element N                     a network analyzer's one cable on element N
  output N                      the horn's cable on the switch's output N
  fault KIND WHO [persistent]   WHO is a generator's or channel's number, receiver or source;
                                KIND is ${FAULT_KINDS.join(', ')}
  stall SECONDS                 the receiver aligns itself before its next sweep
  mend                          end every fault`;

const COMMAND = new RegExp(
  [
    '^array(?: (?<adapter>\\d+))?$',
    '^combiner (?<a>\\d+) (?<b>\\d+)$',
    '^element (?<element>\\d+)$',
    '^output (?<output>\\d+)$',
    '^fault (?<kind>\\S+) (?<who>\\d+|receiver|source)(?<persistent> persistent)?$',
    '^stall (?<seconds>\\d{1,4})$',
    '^mend$',
  ].join('|'),
);

/** Does what someone standing in the chamber would: moves cables, or breaks something. */
export function obeyLine(chamber: Pick<Chamber, 'connect' | 'inject'>, line: string): void {
  const text = line.trim().toLowerCase().replace(/\s+/g, ' ');
  const { adapter, a, b, element, output, kind, who, persistent, seconds } = COMMAND.exec(text)?.groups ?? {};
  const fault = FAULT_KINDS.find((each) => each === kind);
  if (text === 'array' || adapter) chamber.connect({ kind: 'array', adapterOn: adapter ? Number(adapter) : undefined });
  else if (a) chamber.connect({ kind: 'combiner', inputA: Number(a), inputB: Number(b) });
  else if (element) chamber.connect({ kind: 'element', element: Number(element) });
  else if (output) chamber.connect({ kind: 'switch-output', element: Number(output) });
  else if (text === 'mend') chamber.inject({ kind: 'none' });
  else if (seconds) chamber.inject({ kind: 'stall', durationMs: 1000 * Number(seconds) });
  else if (fault) {
    const on = who === 'receiver' || who === 'source' ? who : Number(who);
    chamber.inject({ kind: fault, on, persistent: persistent !== undefined });
  } else throw new LabError(`"${text}" is not a command.`, 'See aflab chamber --help.');
}
