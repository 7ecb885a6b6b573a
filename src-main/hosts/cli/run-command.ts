import { problemText, toProblem } from '../../../shared/problem';
import { errorCode } from '../../support/file-errors';

/** Runs the process's one command, and reports a failure on standard error and in the exit code. */
export function runCommand(command: () => Promise<unknown>): void {
  // A reader such as `head` may leave early, and that must not end a run with RF on.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (errorCode(error) !== 'EPIPE') process.exitCode = 1;
    });
  }
  command().catch((error: unknown) => {
    console.error(problemText(toProblem(error)));
    process.exitCode = 1;
  });
}
