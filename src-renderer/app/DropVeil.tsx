import { type ReactElement, useEffect, useState } from 'react';
import { useAppStore } from '../store/context';
import { dropPaths } from './open-paths';

/** The whole window takes dropped files. */
export function DropVeil(): ReactElement | null {
  const store = useAppStore();
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const listen = (
      type: 'dragover' | 'dragleave' | 'drop',
      act: (event: DragEvent, files: File[]) => unknown,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act(event, [...event.dataTransfer.files]);
      };
      window.addEventListener(type, listener, { signal: controller.signal });
    };
    listen('dragover', () => setDragging(true));
    listen('dragleave', ({ relatedTarget }) => setDragging(relatedTarget !== null));
    listen('drop', async (_, files) => {
      setDragging(false);
      await dropPaths(store, await store.getState().bridge.pathsOf(files));
    });
    return () => controller.abort();
  }, [store]);
  return dragging ? <div className="drop-veil">Drop pattern files, a folder, a plan or sessions</div> : null;
}
