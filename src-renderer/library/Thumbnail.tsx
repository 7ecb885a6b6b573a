import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { Trace } from '../../shared/curves/sample';
import { maxOf, minOf } from '../../shared/math/statistics';
import { degToRad } from '../../shared/math/units';
import { useActions } from '../store/context';

const RANGE_DB = 40;
/** A row that is only scrolled past never asks for its curve. */
const LINGER_MS = 80;

function Outline({ anglesDeg, levelsDb, elevation }: Trace & { elevation: boolean }): ReactElement {
  const points = anglesDeg.flatMap((angleDeg, i) => {
    const levelDb = levelsDb[i];
    const radius = levelDb === null ? 0 : Math.max(0, 1 + levelDb / RANGE_DB);
    const screenRad = degToRad(elevation ? 90 - angleDeg : angleDeg);
    return levelDb === null ? [] : [[radius * Math.cos(screenRad), -radius * Math.sin(screenRad)]];
  });
  const [xs, ys] = [0, 1].map((axis) => [0, ...points.map((point) => point[axis])]);
  const box = [minOf(xs) - 0.05, minOf(ys) - 0.05, maxOf(xs) - minOf(xs) + 0.1, maxOf(ys) - minOf(ys) + 0.1];
  return (
    <svg className="thumbnail" viewBox={box.join(' ')} aria-hidden="true">
      <polyline points={points.join(' ')} fill="none" stroke="var(--accent)" vectorEffect="non-scaling-stroke" />
    </svg>
  );
}

/** A session's curve in small, fetched once its row is in view. */
export function Thumbnail({
  path,
  version,
  elevation,
}: {
  path: string;
  version: string;
  elevation: boolean;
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
    <span ref={holder} className="thumbnail">
      {trace && <Outline {...trace} elevation={elevation} />}
    </span>
  );
}
