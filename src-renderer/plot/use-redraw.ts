import { type RefObject, useEffect, useRef } from 'react';
import { useAppStore } from '../store/context';

/** Calls `draw` in the next frame after it, the element's size or the theme has changed: once, however many changes. */
export function useRedraw<E extends Element>(draw: (element: E) => unknown): RefObject<E | null> {
  const store = useAppStore();
  const ref = useRef<E>(null);
  const latest = useRef(draw);
  const request = useRef(() => {});
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    let frame = 0;
    request.current = () => {
      frame ||= requestAnimationFrame(() => {
        frame = 0;
        latest.current(element);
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
  return ref;
}
