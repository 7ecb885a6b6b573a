interface Named {
  readonly name: string;
  readonly folder?: string;
}

/** Where another folder has a file of the same name: as much of the item's own folder as tells them apart. */
export function tellingFolder({ name, folder }: Named, all: readonly Named[]): string | undefined {
  const rivals = all.filter((other) => other.name === name && other.folder !== folder);
  if (folder === undefined || rivals.length === 0) return undefined;
  const tails = folder.split('/').map((_, i, parts) => parts.slice(-1 - i).join('/'));
  return tails.find((tail) => rivals.every((other) => !`/${other.folder}`.endsWith(`/${tail}`))) ?? folder;
}
