import { createContext, type ReactElement, type ReactNode, useContext } from 'react';
import { capitalise } from '../../shared/format';
import { Button, Scroller } from '../controls/blocks';
import { useActions } from '../store/context';
import { STEPS, type Step } from '../store/steps';

/** The steps of the bench in use. */
export const StepsContext = createContext<readonly Step[]>(STEPS);

interface Props {
  readonly step: Step;
  /** One sentence that says what to do. */
  readonly guidance: string;
  /** Buttons that stay in view beside Next. */
  readonly actions?: ReactNode;
  /** The step's own action comes first, so Next is not yet the obvious button. */
  readonly pending?: boolean;
  readonly children: ReactNode;
}

export function StepFrame({ step, guidance, actions, pending, children }: Props): ReactElement {
  const { show } = useActions();
  const steps = useContext(StepsContext).filter((each) => each !== 'library');
  const next = step === 'library' ? undefined : steps.at(steps.indexOf(step) + 1);
  return (
    <div className="step">
      <div className="step-head">
        <h1 tabIndex={-1}>{capitalise(step)}</h1>
        <p className="muted">{guidance}</p>
      </div>
      <Scroller className="step-body stack" label={`${capitalise(step)} step`}>
        {children}
      </Scroller>
      <div className="step-foot row">
        {actions}
        <span className="grow" />
        {step === 'library' && <Button onClick={() => show('compare')}>Show the plot</Button>}
        {next && (
          <Button look={pending ? undefined : 'primary'} onClick={() => show(next)}>
            Next: {capitalise(next)}
          </Button>
        )}
      </div>
    </div>
  );
}
