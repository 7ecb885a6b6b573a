import { useEffect, useId, useState } from 'react';
import { useActions, useApp } from '../store/context';
import { selectImports } from '../store/selectors';
import type { JobInput, JobName, JobOutput } from './jobs';

/** A job's result for `input`, which must be memoised. While `busy`, the value is that of an earlier input. */
export function useJob<J extends JobName>(job: J, input?: JobInput<J>): { value?: JobOutput<J>; busy: boolean } {
  const { compute } = useActions();
  const imports = useApp(selectImports);
  const key = useId();
  const [done, setDone] = useState<{ input: JobInput<J>; value: JobOutput<J> }>();
  useEffect(() => {
    if (input === undefined) return;
    void compute(key, job, input, imports).then((value) => value !== undefined && setDone({ input, value }));
  }, [compute, key, job, input, imports]);
  return input === undefined ? { busy: false } : { value: done?.value, busy: done?.input !== input };
}
