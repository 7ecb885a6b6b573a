import { useEffect, useState } from 'react';
import type { Replies, Request, RequestName, Result } from '../../shared/contract/contract';
import { keyOf } from '../../shared/plan/compare';
import { useApp } from '../store/context';

/** Typing "45" should not first ask for "4". */
const WAIT_MS = 150;

/**
 * The latest answer to a request, asked again when it or `version` changes. A failure is for the caller to show in its
 * place. `current` is false while the answer is that to an earlier request.
 */
export function useReply<Name extends RequestName>(
  name: Name,
  request: Request<Name> | undefined,
  version?: unknown,
): { reply?: Result<Replies[Name]>; current: boolean } {
  const bridge = useApp((state) => state.bridge);
  const key = keyOf([request ?? null, version ?? null]);
  const [answer, setAnswer] = useState<{ key: string; reply: Result<Replies[Name]> }>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the key stands for the request.
  useEffect(() => {
    let wanted = true;
    const ask = (): unknown =>
      request && bridge.request(name, request).then((reply) => wanted && setAnswer({ key, reply }));
    const timer = setTimeout(ask, answer ? WAIT_MS : 0);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [bridge, name, key]);
  return { reply: answer?.reply, current: answer?.key === key };
}
