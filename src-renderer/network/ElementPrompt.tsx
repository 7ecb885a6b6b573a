import { type ReactElement, useMemo } from 'react';
import { frequencyAxis } from '../../shared/band/charts';
import type { LiveTrace, Prompt } from '../../shared/contract/state';
import { defaultStyles } from '../../shared/curves/style';
import type { Chart } from '../../shared/figures/chart';
import { formatNumber } from '../../shared/format';
import { maxOf } from '../../shared/math/statistics';
import { elementCount } from '../../shared/plan/array-schema';
import { ChartView } from '../band/ChartView';
import { Note } from '../controls/blocks';
import { type Choices, Select } from '../controls/fields';
import { useActions, useApp } from '../store/context';
import { selectPlan } from '../store/plan-slice';
import { AnalyzerDiagram } from './AnalyzerDiagram';

const TRACE_RANGE_DB = 40;

function traceChart({ frequenciesHz, levelsDb, previousDb }: LiveTrace): Chart {
  const { unitHz, ...across } = frequencyAxis(frequenciesHz);
  const x = frequenciesHz.map((frequencyHz) => frequencyHz / unitHz);
  const [now, before] = defaultStyles(['measured', 'theory']);
  // In steps of 10 dB, so that noise does not move the axis.
  const topDb = 10 * Math.ceil(maxOf([...levelsDb, ...(previousDb ?? [])]) / 10 + 0.1);
  const lines = [
    ...(previousDb ? [{ name: 'The one before', ...before, x, y: [...previousDb] }] : []),
    { name: 'Now', ...now, x, y: [...levelsDb] },
  ];
  const upward = { from: topDb - TRACE_RANGE_DB, to: topDb, title: 'S21 (dB)' };
  return { title: 'Live trace', panels: [{ across, upward, lines, tinted: [] }], notes: [] };
}

function Trace(): ReactElement {
  const trace = useApp(({ lab }) => lab.activity?.trace);
  const chart = useMemo(() => (trace && trace.levelsDb.length > 1 ? traceChart(trace) : undefined), [trace]);
  return (
    <div className="live-trace">
      {chart ? <ChartView chart={chart} /> : trace && <p>S21: {formatNumber(trace.levelsDb[0])} dB</p>}
      <p className="hint clipped" title={trace?.doubt}>
        {trace ? (trace.doubt ?? 'There is a signal.') : 'Reading…'}
      </p>
    </div>
  );
}

/** The picture and the live trace for one move of a network analyzer's cable. */
export function ElementPrompt({ prompt: { cabling, done, warning } }: { prompt: Prompt }): ReactElement | null {
  const count = useApp((state) => elementCount(selectPlan(state).array));
  if (!('element' in cabling)) return null;
  const bypassed = cabling.kind === 'switch-output';
  return (
    <>
      {warning && (
        <div role="alert">
          <Note tone="warn">{warning} Put it right and press Done, or press Done to keep it as it is.</Note>
        </div>
      )}
      <AnalyzerDiagram count={count} element={cabling.element} done={done} withSwitch={bypassed} bypassed={bypassed} />
      <Trace />
    </>
  );
}

/** Goes back to an element that has been read. */
export function Redo({ done = [] }: Pick<Prompt, 'done'>): ReactElement | null {
  const { request } = useActions();
  const choices: Choices<number | undefined> = [
    [undefined, 'Redo…'],
    ...done.map((element) => [element, `Element ${element}`] as const),
  ];
  if (done.length === 0) return null;
  return (
    <Select
      aria-label="Redo an element"
      value={undefined}
      choices={choices}
      onChange={(redo) => redo && request('run:answer', { redo })}
    />
  );
}
