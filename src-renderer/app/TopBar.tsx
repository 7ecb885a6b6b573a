import { CircleHelp, Moon, Redo2, Sun, Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { KINDS } from '../bench/kinds';
import { IconButton } from '../controls/blocks';
import { type Choices, Select } from '../controls/fields';
import { BENCH_KINDS, type BenchKind } from '../plan/bench-drafts';
import { useActions, useApp, useAppStore } from '../store/context';
import { selectBenchKind } from '../store/plan-slice';
import { selectBusy } from '../store/shell-slice';
import { StepNav } from './StepNav';

const ANSWERS: Choices<BenchKind | 'nothing'> = [
  ['nothing', 'Nothing yet'],
  ...BENCH_KINDS.map((kind) => [kind, KINDS[kind].label] as const),
];

/** With nothing yet, the user gets the paper's bench in the virtual chamber. */
function FirstQuestion(): ReactElement {
  const { chooseBench } = useActions();
  const kind = useApp(selectBenchKind);
  const inChamber = useApp((state) => state.inChamber);
  return (
    <fieldset className="first-question row tight" disabled={useApp(selectBusy)}>
      <label htmlFor="bench-kind">What do you have?</label>
      <Select<BenchKind | 'nothing'>
        id="bench-kind"
        value={inChamber && kind === 'generators' ? 'nothing' : kind}
        choices={ANSWERS}
        onChange={(answer) =>
          answer === 'nothing' ? chooseBench('generators', 'virtual') : chooseBench(answer, 'real')
        }
      />
    </fieldset>
  );
}

export function TopBar(): ReactElement {
  const { setView, toggleTheme, undo, redo } = useActions();
  const { temporal } = useAppStore();
  const dark = useApp(({ theme }) => theme === 'dark');
  const busy = useApp(selectBusy);
  const canUndo = useStore(temporal, ({ pastStates }) => pastStates.length > 0);
  const canRedo = useStore(temporal, ({ futureStates }) => futureStates.length > 0);
  return (
    <header className="top-bar row tight">
      <FirstQuestion />
      <StepNav />
      <IconButton icon={Undo2} label="Undo the last edit" disabled={busy || !canUndo} onClick={undo} />
      <IconButton icon={Redo2} label="Redo" disabled={busy || !canRedo} onClick={redo} />
      <IconButton icon={dark ? Sun : Moon} label={dark ? 'Light theme' : 'Dark theme'} onClick={toggleTheme} />
      <IconButton icon={CircleHelp} label="Help (F1)" onClick={() => setView({ helpOpen: true })} />
    </header>
  );
}
