import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { LibraryEntry, SessionEntry } from '../../shared/contract/library';
import { capitalise } from '../../shared/format';
import type { SessionLabel } from '../../shared/session/records';
import { ALIGNMENT_NAMES } from '../../shared/session/wording';
import { Button, Facts, ProblemNote } from '../controls/blocks';
import { TextField } from '../controls/fields';
import { useActions } from '../store/context';

const SAVE_AFTER_MS = 600;

/** Saves after a pause in typing, and when the focus or the form leaves. */
function LabelForm({ path, session }: { path: string; session: SessionEntry }): ReactElement {
  const { amendSession } = useActions();
  const [label, setLabel] = useState(session.label);
  const unsaved = useRef<{ save(): void; timer: number }>(undefined);
  function change(changes: Partial<SessionLabel>): void {
    const changed = { ...label, ...changes };
    const save = (): void => {
      clearTimeout(unsaved.current?.timer);
      unsaved.current = undefined;
      void amendSession(path, { label: { ...changed, name: changed.name.trim() ? changed.name : session.label.name } });
    };
    setLabel(changed);
    clearTimeout(unsaved.current?.timer);
    unsaved.current = { save, timer: setTimeout(save, SAVE_AFTER_MS) };
  }
  useEffect(() => () => unsaved.current?.save(), []);
  return (
    <fieldset className="fields" aria-label="Label" onBlur={() => unsaved.current?.save()}>
      <TextField
        label="Name"
        span={2}
        value={label.name}
        placeholder={session.label.name}
        onChange={(name) => change({ name })}
      />
      <TextField label="Operator" value={label.operator} onChange={(operator) => change({ operator })} />
      <TextField label="Notes" span={3} rows={4} value={label.notes} onChange={(notes) => change({ notes })} />
    </fieldset>
  );
}

const factsOf = (
  { array, drive, method, report }: SessionEntry,
  fileName: string,
): { label: string; value: string }[] =>
  [
    { label: 'Serial number', value: report?.serialNumber ?? '' },
    { label: 'Customer', value: report?.customer ?? '' },
    { label: 'Array', value: array },
    { label: 'Drive', value: capitalise(drive) },
    { label: 'Alignment', value: ALIGNMENT_NAMES[method] },
    { label: 'File', value: fileName },
  ].filter(({ value }) => value !== '');

interface Props {
  readonly entry: LibraryEntry;
  onFocus(): void;
  onBin(): void;
}

/** What can be done with the chosen file. */
export function SessionDetails({ entry, onFocus, onBin }: Props): ReactElement {
  const { openSession, measureAgain, saveFrom, askForReport } = useActions();
  const { path } = entry;
  return (
    <section className="stack" aria-label="Chosen session" onFocus={onFocus}>
      {entry.ok ? <LabelForm path={path} session={entry.session} /> : <ProblemNote {...entry.problem} />}
      {entry.ok && <Facts rows={factsOf(entry.session, entry.fileName)} />}
      <div className="row">
        {entry.ok && (
          <>
            <Button look="primary" onClick={() => openSession(path)}>
              Open
            </Button>
            <Button onClick={() => measureAgain(path)}>Measure again</Button>
            <Button onClick={() => askForReport(path)}>Report…</Button>
            <Button onClick={() => saveFrom('library:save-copy', path)}>Save a copy…</Button>
          </>
        )}
        <Button onClick={onBin}>Move to bin</Button>
      </div>
    </section>
  );
}
