// Node cannot import the tests' TypeScript, so plain scripts get it compiled.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const outfile = fileURLToPath(new URL('../../node_modules/.cache/aflab/script-kit.cjs', import.meta.url));
buildSync({
  entryPoints: [fileURLToPath(new URL('script-kit.ts', import.meta.url))],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  logLevel: 'error',
});

/** @type {typeof import('./script-kit')} */
export default createRequire(import.meta.url)(outfile);
