import { type FormEvent, type ReactElement, useEffect, useId, useRef, useState } from 'react';
import { keyOf } from '../../shared/plan/compare';
import type { ReportDetails } from '../../shared/plan/limits-schema';
import type { Problem } from '../../shared/problem';
import { Button, ProblemNote } from '../controls/blocks';
import { TextField } from '../controls/fields';
import { useActions, useAppStore } from '../store/context';
import type { ReportRequest } from '../store/library-slice';
import { fileNameOf } from '../text/wording';
import { DialogRfOff } from './DialogRfOff';

export function ReportDialog({ path, name, details: stored }: ReportRequest): ReactElement {
  const store = useAppStore();
  const { chooseFiles, closeReport, amendSession, notifySaved } = useActions();
  const dialog = useRef<HTMLDialogElement>(null);
  const headingId = useId();
  const [details, setDetails] = useState(stored);
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<Problem>();
  const change = (changes: ReportDetails): void => setDetails({ ...details, ...changes });

  useEffect(() => {
    if (!dialog.current?.open) dialog.current?.showModal();
  }, []);

  async function save(event: FormEvent): Promise<void> {
    event.preventDefault();
    setBusy(true);
    const outcome = await store.getState().bridge.request('export:report', { path, details });
    setBusy(false);
    setFailure(outcome.ok ? undefined : outcome);
    if (!outcome.ok || !outcome.value.savedTo) return;
    dialog.current?.close();
    notifySaved(outcome.value);
    if (keyOf(details) !== keyOf(stored)) await amendSession(path, { report: details });
  }

  return (
    <dialog ref={dialog} className="report" aria-labelledby={headingId} onClose={closeReport}>
      <form className="stack" onSubmit={save}>
        <h1 id={headingId}>Report on “{name}”</h1>
        <p className="muted">These go on its first page, and are kept with the session. Each may be left blank.</p>
        <TextField
          label="Serial number"
          value={details.serialNumber ?? ''}
          onChange={(serialNumber) => change({ serialNumber })}
        />
        <TextField label="Customer" value={details.customer ?? ''} onChange={(customer) => change({ customer })} />
        <div className="row tight">
          <Button onClick={async () => change({ logo: (await chooseFiles('logo')).at(0) ?? details.logo })}>
            Choose a logo…
          </Button>
          <span className="clipped grow" title={details.logo}>
            {details.logo ? fileNameOf(details.logo) : 'PNG or JPEG'}
          </span>
          {details.logo && <Button onClick={() => change({ logo: undefined })}>No logo</Button>}
        </div>
        <div role="alert">{failure && <ProblemNote {...failure} />}</div>
        <div className="row">
          <button type="submit" className="primary" disabled={busy}>
            Save…
          </button>
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
          <DialogRfOff />
        </div>
      </form>
    </dialog>
  );
}
