/** A failure as the user reads it: the thing and the cause, then what to do. Plain data, so it survives IPC. */
export interface Problem {
  readonly problem: string;
  readonly remedy: string;
}

export class LabError extends Error {
  constructor(
    problem: string,
    readonly remedy: string = '',
  ) {
    super(problem);
  }
}

export function toProblem(error: unknown): Problem {
  return {
    problem: error instanceof Error ? error.message : String(error),
    remedy: error instanceof LabError ? error.remedy : '',
  };
}

export const problemText = ({ problem, remedy }: Problem): string => (remedy ? `${problem} ${remedy}` : problem);
