import { type RefObject, useEffect, useRef, useState } from 'react';
import { useAppStore } from '../store/context';

/** Calls `draw` in the next frame after it, the element's size or the theme has changed: once, however many changes. */
export function useRedraw<E extends Element>(draw: (element: E) => unknown): RefObject<E | null> {
  const store = useAppStore();
  const ref = useRef<E>(null);
  const latest = useRef(draw);
  const request = useRef(() => {});
  const [failure, setFailure] = useState<{ error: unknown }>();
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    let frame = 0;
    request.current = () => {
      frame ||= requestAnimationFrame(async () => {
        frame = 0;
        try {
          await latest.current(element);
        } catch (error) {
          setFailure({ error });
        }
      });
    };
    const observer = new ResizeObserver(request.current);
    observer.observe(element);
    const unsubscribe = store.subscribe((state, before) => state.theme !== before.theme && request.current());
    return () => {
      cancelAnimationFrame(frame);
      observer.disconnect();
      unsubscribe();
    };
  }, [store]);
  useEffect(() => {
    latest.current = draw;
    request.current();
  }, [draw]);
  // Thrown while rendering, a failure is explained in place of a plot that has silently gone stale.
  if (failure) throw failure.error;
  return ref;
}
