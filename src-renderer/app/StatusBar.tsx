import { Power } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Activity } from '../../shared/contract/state';
import { formatFrequency } from '../../shared/format';
import { benchName } from '../../shared/plan/bench-schema';
import { useActions, useApp } from '../store/context';
import { selectBench, selectBenchKind, selectPlan, selectRf } from '../store/plan-slice';
import { activityText, timeLeftText } from '../text/activity';

const RF_STATES = {
  off: ['good', 'RF is off'],
  on: ['warn', 'RF is ON'],
  unknown: ['bad', 'RF may be on'],
  'no-rf-off': ['info', 'This source has no RF off'],
  unchecked: ['info', 'RF not checked'],
} as const;

function Working({ activity }: { activity: Activity }): ReactElement {
  const { progress } = activity;
  return (
    <>
      <span className="clipped">{activityText(activity)}</span>
      {progress && <progress aria-label="Progress of the bench" value={progress.done} max={progress.total} />}
      <span className="muted clipped">{timeLeftText(activity)}</span>
    </>
  );
}

export function StatusBar(): ReactElement {
  const { rfOff } = useActions();
  const activity = useApp(({ lab }) => lab.activity);
  const rf = useApp(selectRf);
  const fromFiles = useApp(selectBenchKind) === 'files';
  const bench = useApp((state) => (fromFiles ? 'Touchstone files' : benchName(selectBench(state))));
  const frequencyHz = useApp((state) => selectPlan(state).frequencyHz);
  const [tone, text] = fromFiles && rf === 'unchecked' ? ['info', 'No instruments'] : RF_STATES[rf];
  return (
    <footer className="status-bar row tight">
      <span className={`badge rf-state ${tone}`} role="status">
        {text}
      </span>
      <span className="clipped">
        <span className="muted">Bench</span> <strong>{bench}</strong> <span className="muted">at</span>{' '}
        {formatFrequency(frequencyHz)}
      </span>
      {activity && <Working activity={activity} />}
      <span className="grow" />
      <button type="button" className="rf-off" title="Stop, and switch every source off (Ctrl+Shift+X)" onClick={rfOff}>
        <Power size={14} aria-hidden="true" />
        RF off
      </button>
    </footer>
  );
}
