import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useApp } from '../store/context';
import { type Scene, sceneOf, sceneSources } from './scene';

export function useScene(): Scene {
  const sources = useApp(useShallow(sceneSources));
  return useMemo(() => sceneOf(sources), [sources]);
}
