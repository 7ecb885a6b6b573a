import type { ReactElement } from 'react';
import type { VirtualBenchName, VirtualInstruments } from '../../shared/plan/schema';
import { Group } from '../controls/blocks';
import { virtualInstrumentsOf } from '../plan/bench-drafts';
import { PlanNumber, PlanSelect } from '../plan/plan-fields';
import { useApp } from '../store/context';
import { selectBenchKind, selectPlan } from '../store/plan-slice';
import { InstrumentCard } from './InstrumentCard';

const INSTRUMENTS: Readonly<Record<VirtualInstruments, string>> = {
  generators: 'Generators',
  'by-hand': 'One cable, moved by hand',
  switch: 'A switch',
  '6-bit-board': '6-bit board, network analyzer',
  '6-bit-board-power': '6-bit board, source and receiver',
  'varactor-board': 'Varactor board, network analyzer',
  phaser: 'ADI CN0566 Phaser',
};
const CONDITIONS = [
  [undefined, 'Quiet'],
  ['ordinary', 'Ordinary'],
  ['good-lab', 'Good lab'],
  ['rough-lab', 'Rough lab'],
] as const;
const CONDITION_TEXTS: Record<VirtualBenchName, string> = {
  quiet: '0.03 dB of noise and next to no drift. Choose another to see what your lab would give.',
  ordinary: '0.1 dB of noise, 1° of jitter, and about 1° of drift a minute.',
  'good-lab': 'As ordinary with less jitter, plus air conditioning, ripple, a faint echo and 52 dB of range.',
  'rough-lab': '0.2 dB of noise, 2° of jitter, about 3° of drift a minute, WiFi, an echo and 42 dB of range.',
};

/** What the virtual chamber holds, and the conditions that it imitates. */
export function Chamber(): ReactElement {
  const conditions = useApp((state) => selectPlan(state).virtualBench ?? 'quiet');
  const identified = useApp((state) => state.identified);
  const kind = useApp(selectBenchKind);
  const choices = virtualInstrumentsOf(kind).map((each) => [each, INSTRUMENTS[each]] as const);
  return (
    <>
      <Group title="Chamber">
        <p className="muted">
          Emulated instruments with unknown start phases, drift and noise, around an array with flaws to find. Whatever
          they read is marked virtual.
        </p>
        <div className="fields">
          {choices.length > 1 && (
            <PlanSelect field="virtualInstruments" label="Virtual instruments" span={3} choices={choices} />
          )}
          <PlanSelect field="virtualBench" label="Conditions" choices={CONDITIONS} />
          <PlanNumber field="virtualSeed" label="Seed" placeholder="default" />
        </div>
        <p className="hint">{CONDITION_TEXTS[conditions]}</p>
      </Group>
      {identified && (
        <Group title="Instruments">
          {identified.instruments.map((status) => (
            <InstrumentCard
              key={status.id}
              id={status.id}
              label={kind === 'beamformer' && typeof status.id === 'number' ? `channel ${status.id}` : undefined}
            />
          ))}
        </Group>
      )}
    </>
  );
}
