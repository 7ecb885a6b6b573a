import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import {
  type InstrumentId,
  type InstrumentSnapshot,
  type InstrumentStatus,
  instrumentLabel,
} from '../../shared/bench/status';
import { capitalise } from '../../shared/format';
import { Badge, Button, ProblemNote, type Tone, Verdicts } from '../controls/blocks';
import { instrumentField } from '../plan/field-paths';
import { PlanText } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectBenchKind, selectIssues, selectRealBench } from '../store/plan-slice';
import { InstrumentSettings, LinkFields } from './InstrumentSettings';

export const FOUND_LIST_ID = 'found-instruments';

const LOCKS: Readonly<Record<InstrumentSnapshot['lock'], readonly [Tone, string]>> = {
  locked: ['good', 'Locked'],
  external: ['info', 'External reference'],
  internal: ['warn', 'Own reference'],
  unlocked: ['bad', 'Unlocked'],
  unknown: ['info', 'Lock not reported'],
};

function Identity({ status }: { status: InstrumentStatus }): ReactElement {
  const withGenerators = useApp(selectBenchKind) === 'generators';
  if (!status.ok) return <ProblemNote {...status} />;
  const { model, identity, lock } = status.snapshot;
  const hasReference = lock !== 'unknown' || (withGenerators && typeof status.id === 'number');
  return (
    <div className="hint row tight">
      <p className="grow">
        <strong>{model}.</strong> {identity}
      </p>
      {hasReference && <Badge tone={LOCKS[lock][0]}>{LOCKS[lock][1]}</Badge>}
    </div>
  );
}

/** Long enough that a resource is not called wrong while it is half typed. */
const TYPING_PAUSE_MS = 700;

function useResourceProblem(resource?: string): string | undefined {
  const { request } = useActions();
  const [found, setFound] = useState<{ resource: string; text?: string }>();
  useEffect(() => {
    if (!resource?.trim()) return;
    const timer = setTimeout(async () => {
      const wrong = await request('bench:resource-problem', { resource });
      setFound({ resource, text: wrong ? `${wrong.problem}. ${wrong.remedy}` : undefined });
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [request, resource]);
  return found?.resource === resource ? found?.text : undefined;
}

interface Props {
  readonly id: InstrumentId;
  /** The virtual chamber's instruments have none, and nothing to set. */
  readonly resource?: string;
  /** Where `id` does not name it: "network analyzer". */
  readonly label?: string;
  /** The fields under Settings, where they are not those of a generator or a receiver of power. */
  readonly settings?: ReactNode;
}

export function InstrumentCard({ id, resource, label = instrumentLabel(id), settings }: Props): ReactElement {
  const at = useApp((state) => instrumentField(id, selectRealBench(state)));
  const config = resource === undefined ? undefined : { at, resource };
  const { testInstrument } = useActions();
  const [open, setOpen] = useState(false);
  const status = useApp(({ identified }) => identified?.instruments.find((instrument) => instrument.id === id));
  const test = useApp(({ tests }) => tests[id]);
  const wrongSetting = useApp((state) =>
    selectIssues(state).some(({ field }) => config && field.startsWith(config.at) && !field.endsWith('resource')),
  );
  const problem = useResourceProblem(resource);
  const name = capitalise(label);
  return (
    <section className="card stack instrument" aria-label={name}>
      <div className="row tight">
        <div className="grow">
          {config ? (
            <PlanText
              field={`${config.at}.resource`}
              label={name}
              required
              {...(problem && !status && { issue: problem })}
              list={FOUND_LIST_ID}
              placeholder="TCPIP::host::5025::SOCKET"
            />
          ) : (
            <strong>{name}</strong>
          )}
        </div>
        <Button aria-label={`Test ${label}`} onClick={() => testInstrument(id)}>
          Test
        </Button>
        {config && (
          <Button
            aria-label={`Settings of ${label}`}
            aria-expanded={open || wrongSetting}
            onClick={() => setOpen(!open)}
          >
            Settings
          </Button>
        )}
      </div>
      {config && (open || wrongSetting) && (
        <div className="fields" onFocusCapture={() => setOpen(true)}>
          {settings ?? <InstrumentSettings id={id} />}
          <LinkFields {...config} />
        </div>
      )}
      {status && <Identity status={status} />}
      {test && (
        <Verdicts
          items={test.map(({ name: title, passed, detail }) => ({ verdict: passed ? 'pass' : 'fail', title, detail }))}
        />
      )}
    </section>
  );
}
