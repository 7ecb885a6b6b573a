import type { ReactElement } from 'react';
import type { FoundInstrument } from '../../shared/bench/status';
import { Button, Notes } from '../controls/blocks';
import { type Column, Table } from '../controls/Table';
import type { InstrumentField } from '../plan/field-paths';
import { useActions, useApp } from '../store/context';
import { FOUND_LIST_ID } from './InstrumentCard';

const WAYS = { mdns: 'LAN', serial: 'Serial', visa: 'VISA' } as const;

/** What Find instruments found, with a button for each place that one could take. A place without `at` is filled. */
export function Found({ places }: { places: readonly { name: string; at?: InstrumentField }[] }): ReactElement | null {
  const { setField } = useActions();
  const discovery = useApp((state) => state.discovery);
  if (discovery === undefined) return null;
  if (discovery === 'searching') return <p role="status">Searching…</p>;
  const uses = ({ resource }: FoundInstrument): ReactElement[] =>
    places.map(({ name, at }) => (
      <Button key={name} look="quiet" disabled={!at} onClick={() => setField(`${at}.resource`, resource)}>
        {name}
      </Button>
    ));
  const columns: Column<FoundInstrument>[] = [
    { title: 'Use as', text: true, cell: uses },
    { title: 'Found', text: true, cell: ({ via, description }) => `${WAYS[via]}: ${description}` },
    { title: 'Resource', text: true, cell: ({ resource }) => resource },
  ];
  return (
    <>
      {discovery.found.length > 0 ? (
        <Table label="Instruments found" rows={discovery.found} columns={columns} />
      ) : (
        <p role="status">No instrument announced itself. Type its resource instead.</p>
      )}
      <Notes texts={discovery.notes} />
      <datalist id={FOUND_LIST_ID}>
        {discovery.found.map(({ resource, description }) => (
          <option key={resource} value={resource} label={description} />
        ))}
      </datalist>
    </>
  );
}
