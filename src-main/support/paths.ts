import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findPackageRoot(from: string): string {
  if (existsSync(join(from, 'package.json'))) return from;
  if (dirname(from) === from) throw new Error('The installation is incomplete: package.json is missing.');
  return findPackageRoot(dirname(from));
}

export const packageRoot: string = findPackageRoot(__dirname);

/** A file that ships with the app. */
export const assetPath = (...parts: string[]): string => join(packageRoot, 'src-main', 'assets', ...parts);

/** A build product, such as `import.worker.js`: beside the running bundle, or in dist/ when the source runs. */
export const builtPath = (...parts: string[]): string =>
  join(dirname(__dirname) === packageRoot ? __dirname : join(packageRoot, 'dist'), ...parts);

/** Touching such a path makes the system log in to another machine. */
export const isNetworkPath = (path: string): boolean => /^([\\/]{2}|\/net\/)/.test(path);
