import type { ReactElement } from 'react';
import { shown } from '../../shared/format';
import { useApp } from '../store/context';

/** What the receiver last read in the run that is under way. */
export function LiveReading(): ReactElement | null {
  const session = useApp(({ current, lab }) =>
    current?.session.id === lab.activity?.session?.id ? current?.session : undefined,
  );
  const { powerDbm, angleDeg } = session?.lastReading ?? {};
  const floorDbm = session?.checks?.noiseFloorDbm;
  const waiting = useApp(({ lab }) => lab.activity?.prompt !== undefined);
  // Nothing is read during a cable change, and by hand the prompt has a live trace.
  if (waiting || session?.band?.selectedBy === 'hand') return null;
  return (
    <div className="card row tight roomy live-reading">
      <output className="figure" aria-label="Last reading" aria-live="off">
        {shown(powerDbm, 2, session?.band ? ' dB' : ` ${session?.checks?.levelUnit ?? 'dBm'}`)}
      </output>
      <p className="hint grow">
        {angleDeg === undefined ? (session?.band ? 'S21' : 'At the receiver') : `At ${shown(angleDeg, 1, '°')}`}
        <br />
        {powerDbm !== undefined && floorDbm !== undefined && `${shown(powerDbm - floorDbm, 0, ' dB')} above the floor`}
      </p>
    </div>
  );
}
