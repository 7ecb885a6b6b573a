import type { ReactElement, ReactNode } from 'react';
import { Scroller } from './blocks';
import { useRowWindow } from './use-row-window';

const ROW_PX = 26;
const ROWS_IN_VIEW = 10.5;

export interface Column<Row> {
  readonly title: string;
  /** Words go left; numbers, the default, go right. */
  readonly text?: boolean;
  cell(row: Row, index: number): ReactNode;
}

export const numbered = (title: string): Column<unknown> => ({ title, cell: (_, index) => index + 1 });

/** A table of any length: only the rows near the view are in the page. */
export function Table<Row>(props: {
  label: string;
  rows: readonly Row[];
  columns: readonly Column<Row>[];
}): ReactElement {
  const { label, rows, columns } = props;
  const { indexes, abovePx, belowPx, onScroll } = useRowWindow(rows.length, ROW_PX);
  return (
    <Scroller className="table" label={label} style={{ maxHeight: (ROWS_IN_VIEW + 1) * ROW_PX }} onScroll={onScroll}>
      <table aria-label={label} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map(({ title, text }) => (
              <th key={title} scope="col" className={text ? 'text' : undefined}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {abovePx > 0 && <tr style={{ height: abovePx }} />}
          {indexes.map((index) => (
            <tr key={index} aria-rowindex={index + 2} style={{ height: ROW_PX }}>
              {columns.map(({ title, text, cell }) => (
                <td key={title} className={text ? 'text' : undefined}>
                  {cell(rows[index], index)}
                </td>
              ))}
            </tr>
          ))}
          {belowPx > 0 && <tr style={{ height: belowPx }} />}
        </tbody>
      </table>
    </Scroller>
  );
}
