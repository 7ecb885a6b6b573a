import { randomUUID } from 'node:crypto';
import type { ImportSummary } from '../../shared/contract/imports';
import { isCentred } from '../../shared/patterns/broadside';
import { type Correction, correctableFields, correctImport } from '../../shared/patterns/correction';
import { describeImport } from '../../shared/patterns/describe';
import type { ImportOptions } from '../../shared/patterns/import-options';
import type { Imported } from '../../shared/patterns/imported';
import { isRadiating } from '../../shared/patterns/kinds';
import { ownPlane } from '../../shared/patterns/placement';
import { LabError } from '../../shared/problem';

interface Source {
  readonly path?: string;
  readonly options?: ImportOptions;
  /** Reading `path` again would give just this, so a plan can name it. */
  readonly listable?: boolean;
}

/** Holds imported data, which can be hundreds of megabytes, for the clients that name it by handle. */
export class ImportStore {
  private readonly entries = new Map<string, Source & { readonly item: Imported }>();

  add(item: Imported, source: Source = {}): ImportSummary {
    const handle = randomUUID();
    this.entries.set(handle, { ...source, item });
    const { id, fileId, name, fileName, folder, format, kind } = item;
    const correctable = correctableFields(item);
    const values = Object.fromEntries(correctable.map((field) => [field, Reflect.get(item, field)]));
    const set = 'set' in item ? item.set : undefined;
    return {
      handle,
      id,
      fileId,
      name,
      fileName,
      folder,
      format,
      kind,
      set,
      path: source.path,
      options: source.options,
      plane: isRadiating(item) ? ownPlane(item) : undefined,
      isCentred: isCentred(item),
      facts: describeImport(item),
      correctable,
      values,
    };
  }

  items(handles: readonly string[]): Imported[] {
    return handles.map((handle) => this.entry(handle).item);
  }

  /** By file id. */
  listablePaths(handles: readonly string[]): Map<string, string | undefined> {
    const entries = handles.map((handle) => this.entry(handle));
    const changed = new Set(entries.filter(({ listable }) => !listable).map(({ item }) => item.fileId));
    return new Map(entries.map(({ item, path }) => [item.fileId, changed.has(item.fileId) ? undefined : path]));
  }

  correct(handle: string, correction: Correction): ImportSummary {
    const { item, path, options, listable } = this.entry(handle);
    return this.add(correctImport(item, correction), {
      path,
      options,
      listable: listable && correction.name !== undefined,
    });
  }

  release(handles: readonly string[]): void {
    for (const handle of handles) this.entries.delete(handle);
  }

  private entry(handle: string): Source & { readonly item: Imported } {
    const entry = this.entries.get(handle);
    if (!entry) throw new LabError('An imported file is no longer held.', 'Import it again.');
    return entry;
  }
}
