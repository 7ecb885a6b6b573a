import { setTimeout } from 'node:timers/promises';
import { changeBetween, describeChange } from '../../../shared/band/analysis';
import { thinned } from '../../../shared/band/frequencies';
import { areAlike, deadBecause, type NoisyTrace } from '../../../shared/band/likeness';
import { levelDbAt } from '../../../shared/band/trace';
import type { Cabling } from '../../../shared/bench/cabling';
import type { Answer, Prompt } from '../../../shared/contract/state';
import type { ElementReader, ElementReading } from './element-reader';

const LIVE = { points: 301, restMs: 200 };
/** A repeat that differs by more than this, about 1 dB or 7°, is more likely another element than drift. */
const OTHER_ELEMENT = 0.12;

/** One move of the cable. */
export interface Move {
  readonly element: number;
  readonly isRepeat: boolean;
}

export interface Round {
  /** What has been read already, by element. It is added to. */
  readonly read: Map<number, NoisyTrace>;
  /** Whether the first element is read again at the end. */
  readonly withRepeat: boolean;
  readonly cabling: Extract<Cabling, { element: number }>['kind'];
  /** Elements count from 1 here. */
  instruction(element: number, isRepeat: boolean): string;
  /** What a reading that is just like the one before suggests. Without it, like readings are no fault. */
  readonly whenAlike?: string;
  keep(move: Move, reading: ElementReading): void;
}

/** Why a reading may not be of the element that was asked for. `before` was connected until this move. */
function doubtAbout(
  { read, whenAlike }: Round,
  { element, isRepeat }: Move,
  own: NoisyTrace,
  before?: number,
): string | undefined {
  const dead = deadBecause(
    own,
    [...read].flatMap(([n, other]) => (n === element ? [] : [other])),
  );
  if (dead) return `Element ${element + 1} ${dead}. Check its connector and its cable.`;
  const [previous, first] = [before === element ? undefined : read.get(before ?? -1), read.get(element)];
  if (whenAlike && previous && areAlike(previous, own) && !(isRepeat && first && areAlike(first, own))) {
    return `This reads just as element ${(before ?? 0) + 1} did: ${whenAlike}.`;
  }
  const change = isRepeat && first && changeBetween(first, own);
  if (!change || Math.hypot(change.neper, change.rad) < OTHER_ELEMENT) return undefined;
  return `This differs by ${describeChange(change)} from the first reading of element ${element + 1}. Is the cable on another one?`;
}

/** Shows what the analyzer reads until the prompt has been answered. */
async function askWithTrace(
  reader: ElementReader,
  prompt: Prompt,
  element: number,
  judge: (own: NoisyTrace) => string | undefined,
  previous?: NoisyTrace,
): Promise<Answer> {
  const { hooks, frequenciesHz } = reader.rig;
  const answered = hooks.ask(prompt);
  const stop = new AbortController();
  const shown = thinned(frequenciesHz.length, LIVE.points);
  const show = async (): Promise<void> => {
    while (hooks.showTrace && !stop.signal.aborted) {
      const own = await reader.read(element);
      if (stop.signal.aborted) return;
      hooks.showTrace({
        frequenciesHz: shown.map((k) => frequenciesHz[k]),
        levelsDb: shown.map((k) => levelDbAt(own.trace, k)),
        previousDb: previous && shown.map((k) => levelDbAt(previous.trace, k)),
        doubt: judge(own),
      });
      await setTimeout(LIVE.restMs, undefined, { signal: stop.signal });
    }
  };
  // The trace is only an aid. An analyzer that has gone to sleep during a break is reported by the reading that counts.
  const showing = show().catch(() => undefined);
  return answered.finally(() => {
    stop.abort();
    return showing;
  });
}

/** Has the cable moved to each element that is still to be read. A doubtful reading is asked for once more, then kept. */
export async function readByHand(reader: ElementReader, round: Round): Promise<void> {
  const { driven } = reader;
  const { read, withRepeat } = round;
  let before = driven.findLast((element) => read.has(element));
  let [redo, warning]: [number?, string?] = [];
  for (let finished = false; !finished; ) {
    const next: number | undefined = redo ?? driven.find((element) => !read.has(element));
    if (next === undefined && !withRepeat) return;
    const move: Move = { element: next ?? driven[0], isRepeat: next === undefined };
    const prompt: Prompt = {
      cabling: { kind: round.cabling, element: move.element + 1 },
      text: round.instruction(move.element + 1, move.isRepeat),
      step: 1 + (move.isRepeat ? driven.length : driven.indexOf(move.element)),
      steps: driven.length + Number(withRepeat),
      warning,
      done: driven.filter((element) => read.has(element)).map((element) => element + 1),
    };
    const judge = (own: NoisyTrace): string | undefined => doubtAbout(round, move, own, before);
    const answer = await askWithTrace(reader, prompt, move.element, judge, read.get(before ?? -1));
    if (answer.redo !== undefined && read.has(answer.redo - 1)) {
      [redo, warning] = [answer.redo - 1, undefined];
      continue;
    }
    const own = await reader.read(move.element);
    warning = warning === undefined ? judge(own) : undefined;
    if (warning) continue;
    round.keep(move, own);
    if (!move.isRepeat) read.set(move.element, own);
    [before, redo, finished] = [move.element, undefined, move.isRepeat];
  }
}
