import { Component, type ReactNode } from 'react';
import { toProblem } from '../../shared/problem';
import { Button, ProblemNote } from '../controls/blocks';

interface State {
  readonly problem?: string;
}

/** Keeps a fault in one part from taking the rest with it, above all the RF off button. */
export class Guard extends Component<{ name: string; children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return toProblem(error);
  }

  override render(): ReactNode {
    if (this.state.problem === undefined) return this.props.children;
    return (
      <div className="step-head stack" role="alert">
        <ProblemNote
          problem={`${this.props.name} could not be drawn: ${this.state.problem}`}
          remedy="Readings already taken are safe."
        />
        <Button onClick={() => this.setState({ problem: undefined })}>Try again</Button>
      </div>
    );
  }
}
