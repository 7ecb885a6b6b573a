import { ArrowUp, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { elementCount } from '../../shared/plan/array-schema';
import { type BenchConfig, hasFiles } from '../../shared/plan/bench-schema';
import { Button, Group, IconButton, Note } from '../controls/blocks';
import { type Column, Table } from '../controls/Table';
import { PlanNumber } from '../plan/plan-fields';
import { useActions, useApp } from '../store/context';
import { selectPlan } from '../store/plan-slice';
import { counted } from '../text/wording';

const nameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;

export function FilesForm({ bench }: { bench: BenchConfig }): ReactElement | null {
  const { addBenchFiles, setField } = useActions();
  const bridge = useApp((state) => state.bridge);
  const count = useApp((state) => elementCount(selectPlan(state).array));
  if (!hasFiles(bench)) return null;
  const { files } = bench;
  function change(changed: string[]): void {
    setField('bench.files', changed);
    if (changed.length !== 1) setField('bench.hornPort', undefined);
  }
  const raised = (n: number): string[] => files.map((_, i) => files[i === n ? n - 1 : i === n - 1 ? n : i]);
  const columns: Column<{ path: string; n: number }>[] = [
    ...(files.length > 1 ? [{ title: 'Element', text: true, cell: ({ n }: { n: number }) => n + 1 }] : []),
    { title: 'File', text: true, cell: ({ path }) => <span title={path}>{nameOf(path)}</span> },
    {
      title: 'Change',
      text: true,
      cell: ({ path, n }) => (
        <div className="row tight">
          <IconButton
            icon={ArrowUp}
            label={`Move ${nameOf(path)} up`}
            disabled={n === 0}
            onClick={() => change(raised(n))}
          />
          <IconButton
            icon={X}
            label={`Remove ${nameOf(path)}`}
            onClick={() => change(files.filter((_, i) => i !== n))}
          />
        </div>
      ),
    },
  ];
  return (
    <Group title="Files">
      <p className="muted">
        Drop one .s2p file for each element here, with the element on port 1 and the horn on port 2. Or drop one file
        that has a port for each element and one for the horn.
      </p>
      <div className="row">
        <Button
          look={files.length === 0 ? 'primary' : undefined}
          onClick={async () => addBenchFiles(await bridge.chooseFiles('patterns'))}
        >
          Choose files…
        </Button>
        <Button disabled={files.length === 0} onClick={() => change([])}>
          Remove all
        </Button>
      </div>
      {files.length > 1 && files.length !== count && (
        <Note tone="warn">
          There are {counted(files.length, 'file')}, but the array has {counted(count, 'element')}.
        </Note>
      )}
      {files.length > 0 && (
        <Table label="Element files" rows={files.map((path, n) => ({ path, n }))} columns={columns} />
      )}
      {(files.length === 1 || bench.hornPort !== undefined) && (
        <div className="fields">
          <PlanNumber field="bench.hornPort" label="The horn’s port" placeholder={`such as ${count + 1}`} />
        </div>
      )}
    </Group>
  );
}
