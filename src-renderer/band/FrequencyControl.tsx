import { type ReactElement, useState } from 'react';
import { nearestIndex } from '../../shared/band/frequencies';
import { formatFrequency } from '../../shared/format';
import { Button } from '../controls/blocks';
import { NumberInput } from '../controls/NumberInput';
import { selectBand } from '../store/band-slice';
import { useActions, useApp } from '../store/context';
import { selectPlan } from '../store/plan-slice';

/** Chooses the frequency that every curve, figure and export is for. */
export function FrequencyControl(): ReactElement | null {
  const { tune } = useActions();
  const band = useApp(selectBand);
  const plannedHz = useApp((state) => selectPlan(state).frequencyHz);
  // The slider must not jump back while its frequency is being computed.
  const [dragged, setDragged] = useState<number>();
  if (!band) return null;
  const { frequenciesHz, frequencyHz = plannedHz } = band;
  const index = dragged ?? nearestIndex(frequenciesHz, frequencyHz);
  async function slideTo(k: number): Promise<void> {
    setDragged(k);
    await tune(frequenciesHz[k]);
    setDragged((latest) => (latest === k ? undefined : latest));
  }
  return (
    <div className="frequency-control row tight">
      <input
        type="range"
        aria-label="Frequency shown"
        aria-valuetext={formatFrequency(frequenciesHz[index])}
        min={0}
        max={frequenciesHz.length - 1}
        value={index}
        onChange={(event) => slideTo(event.target.valueAsNumber)}
      />
      <NumberInput
        aria-label="Frequency shown (GHz)"
        unit="GHz"
        scale={1e9}
        step={(frequenciesHz[1] - frequenciesHz[0]) / 1e9}
        value={Number(frequenciesHz[index].toPrecision(6))}
        onChange={(typedHz) => typedHz && tune(typedHz)}
      />
      <span>GHz</span>
      <Button
        look="quiet"
        title={`Back to ${formatFrequency(plannedHz)}`}
        disabled={index === nearestIndex(frequenciesHz, plannedHz)}
        onClick={() => tune(plannedHz)}
      >
        Reset
      </Button>
    </div>
  );
}
