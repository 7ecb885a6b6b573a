import { Library } from 'lucide-react';
import { type ReactElement, useContext } from 'react';
import { capitalise } from '../../shared/format';
import { useActions, useApp } from '../store/context';
import { selectIssues } from '../store/plan-slice';
import { selectSessionOfBench } from '../store/session-slice';
import { type Step, stepOfField } from '../store/steps';
import type { AppState } from '../store/store';
import { StepsContext } from './StepFrame';

const MARKS = { done: ['good', '✓', 'done'], wrong: ['bad', '!', 'needs attention'] } as const;

function markOf(state: AppState, step: Step): keyof typeof MARKS | undefined {
  if (selectIssues(state).some(({ field }) => stepOfField(field) === step)) return 'wrong';
  const session = selectSessionOfBench(state);
  const checks = (state.check ?? session?.checks)?.checks;
  const passed: Partial<Record<Step, boolean>> = {
    bench: state.identified && !state.identified.refusal && state.identified.instruments.every(({ ok }) => ok),
    check: checks?.every(({ verdict }) => verdict !== 'fail'),
    align: (state.aligned ?? session?.alignment) && true,
    measure: session?.status === 'complete' ? session.spotCheck?.agrees !== false : session?.problem && false,
  };
  return passed[step] === undefined ? undefined : passed[step] ? 'done' : 'wrong';
}

function StepLink({ step, number }: { step: Step; number: number }): ReactElement {
  const { show } = useActions();
  const current = useApp((state) => state.step === step);
  const mark = useApp((state) => markOf(state, step));
  const [tone, sign, meaning] = mark
    ? MARKS[mark]
    : ['', step === 'library' ? <Library key="library" size={13} /> : number, undefined];
  return (
    <button
      type="button"
      className={step === 'library' ? 'step-link apart' : 'step-link'}
      aria-current={current ? 'step' : undefined}
      title={meaning && capitalise(meaning)}
      onClick={() => show(step)}
    >
      <span className={`step-mark ${tone}`} aria-hidden="true">
        {sign}
      </span>
      {capitalise(step)}
    </button>
  );
}

export function StepNav(): ReactElement {
  return (
    <nav className="steps grow" aria-label="Steps">
      {useContext(StepsContext).map((step, i) => (
        <StepLink key={step} step={step} number={i + 1} />
      ))}
    </nav>
  );
}
