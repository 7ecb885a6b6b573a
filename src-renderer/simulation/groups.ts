import type { ImportSummary } from '../../shared/contract/imports';
import { tellingFolder } from '../../shared/patterns/namesakes';
import { counted } from '../text/wording';

export interface ImportGroup {
  readonly key: string;
  readonly title: string;
  readonly items: readonly ImportSummary[];
}

const portOf = ({ values }: ImportSummary): number | undefined => values.port;
const isPattern = ({ kind }: ImportSummary): boolean => kind === 'pattern' || kind === 'table';

/** One card for each set of ports, and one for each other file. */
export function groupImports(imports: readonly ImportSummary[]): ImportGroup[] {
  const groups = new Map<string, ImportSummary[]>();
  for (const item of imports) {
    const key = item.values.role === 'port' ? `set ${item.set}` : `file ${item.fileId}`;
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  // Patterns come before S-parameters, since they are what is drawn.
  const ordered = [...groups].sort(([, [a]], [, [b]]) => Number(isPattern(b)) - Number(isPattern(a)));
  return ordered.map(([key, items]) => {
    const ports = new Set(items.map(portOf)).size;
    const folder = tellingFolder(items[0], imports);
    return {
      key,
      title:
        (ports > 1
          ? `A set of ${counted(ports, 'port')}`
          : [items[0].fileName, items[0].options?.sheet].filter(Boolean).join(', ')) +
        (folder ? `, from ${folder}` : ''),
      items: items.sort((a, b) => (portOf(a) ?? 0) - (portOf(b) ?? 0)),
    };
  });
}
