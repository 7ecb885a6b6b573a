import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { Trace } from '../../shared/curves/sample';
import { thumbnail as outline } from '../../shared/figures/thumbnail';
import { FIGURE_WIDTH_PT, FigureView } from '../plot/FigureView';
import { useActions } from '../store/context';

/** A row that is only scrolled past never asks for its curve. */
const LINGER_MS = 80;

/** A session's curve in small, fetched once its row is in view. */
export function Thumbnail({
  path,
  version,
  fromTop,
}: {
  path: string;
  version: string;
  fromTop: boolean;
}): ReactElement {
  const { thumbnail } = useActions();
  const holder = useRef<HTMLSpanElement>(null);
  const [trace, setTrace] = useState<Trace | null>(null);
  useEffect(() => {
    let timer = 0;
    const observer = new IntersectionObserver((entries) => {
      clearTimeout(timer);
      if (entries.at(-1)?.isIntersecting) timer = setTimeout(() => thumbnail(path, version).then(setTrace), LINGER_MS);
    });
    if (holder.current) observer.observe(holder.current);
    return () => {
      clearTimeout(timer);
      observer.disconnect();
    };
  }, [thumbnail, path, version]);
  return (
    <span ref={holder} className="thumbnail" aria-hidden="true">
      {trace && <FigureView label="Pattern" block={outline(trace, fromTop, FIGURE_WIDTH_PT)} />}
    </span>
  );
}
