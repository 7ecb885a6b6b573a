import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { formatFrequency } from '../../shared/format';
import type { ImportOptions } from '../../shared/patterns/import-options';
import type { Imported } from '../../shared/patterns/imported';
import { nameHints } from './file-name';
import type { Content } from './readers';
import type { Draft } from './source';

const frequencyOf = (draft: Draft): number | undefined => ('frequencyHz' in draft ? draft.frequencyHz : undefined);

/** Gives drafts their identity, and fills in from the options and the file's name what the content left open. */
export function finishItems({ drafts, format, sheet }: Content, path: string, options: ImportOptions): Imported[] {
  const fileId = randomUUID();
  const hints = nameHints(path);
  const severalFrequencies = new Set(drafts.map(frequencyOf)).size > 1;
  const severalTraces = new Set(drafts.map(({ trace }) => trace)).size > 1;
  return drafts.map(({ trace, ...draft }, index) => {
    const ownHz = frequencyOf(draft);
    const parts = [hints.stem, sheet, severalTraces && trace, severalFrequencies && ownHz && formatFrequency(ownHz)];
    const name = parts.filter(Boolean).join(', ') || basename(path);
    const identity = { id: `${fileId}:${index}`, fileId, name, fileName: basename(path), folder: hints.folder, format };
    if (draft.kind === 'network' || draft.kind === 'positions') return { ...draft, ...identity };
    const statedHz = (severalFrequencies ? ownHz : options.frequencyHz) ?? ownHz;
    const named = statedHz === undefined ? hints.frequency : undefined;
    const port = draft.port ?? (draft.role === 'measured' ? undefined : hints.port);
    return {
      role: port === undefined ? 'array' : 'port',
      positionPhase: 'detect',
      rotateDeg: options.rotateDeg ?? 0,
      mirror: options.mirror ?? false,
      ...draft,
      ...identity,
      port,
      set: draft.port === undefined ? (port === undefined ? undefined : hints.set) : fileId,
      frequencyHz: statedHz ?? named?.hz,
      assumptions: named ? [...draft.assumptions, named.assumption] : draft.assumptions,
    };
  });
}
