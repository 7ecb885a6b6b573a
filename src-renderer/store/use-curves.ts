import { useEffect, useMemo, useState } from 'react';
import { latestOnly } from '../../shared/async';
import type { Replies, Request } from '../../shared/contract/contract';
import type { curveRequests } from '../../shared/contract/curves';
import { useActions } from './context';

const LONGEST_WAIT_MS = 150;

/** The main process's answer to `payload`, which must be memoised. While `busy`, it is that to an earlier one. */
export function useCurves<Name extends keyof typeof curveRequests>(
  name: Name,
  payload?: Request<Name>,
): { value?: Replies[Name]; busy: boolean } {
  const { request } = useActions();
  const [done, setDone] = useState<{ payload: Request<Name>; value?: Replies[Name] }>();
  const ask = useMemo(
    () => latestOnly(async (latest: Request<Name>) => setDone({ payload: latest, value: await request(name, latest) })),
    [request, name],
  );
  // Sending curves takes time, so the plot that they are about is drawn first.
  useEffect(() => {
    if (!payload) return undefined;
    const id = requestIdleCallback(() => ask(payload), { timeout: LONGEST_WAIT_MS });
    return () => cancelIdleCallback(id);
  }, [ask, payload]);
  return payload === undefined ? { busy: false } : { value: done?.value, busy: done?.payload !== payload };
}
