// Builds everything into dist/, or into the folder given as the first argument.
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { readJson, root } from './tools.mjs';

const outdir = resolve(root, process.argv[2] ?? 'dist');
const { dependencies } = readJson('package.json');

/**
 * Each `NAME.worker.ts` is an entry point of its own.
 * @param {string} folder
 * @returns {Record<string, string>}
 */
function workersIn(folder) {
  const files = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(
    files.filter((file) => file.endsWith('.worker.ts')).map((file) => [basename(file, '.ts'), join(folder, file)]),
  );
}

/** Libraries that few jobs need. Each is a file of its own, which no other job has to load. */
const SELDOM_NEEDED = {
  'iconv-lite': 'iconv-lite.lib',
  chardet: 'chardet.lib',
  fflate: 'fflate.lib',
  'read-excel-file/universal': 'read-excel-file.lib',
};

/** @type {import('esbuild').Plugin} */
const separateLibraries = {
  name: 'separate-libraries',
  setup(bundler) {
    for (const [name, file] of Object.entries({ ...SELDOM_NEEDED, fontkit: 'fontkit.lib' })) {
      bundler.onResolve({ filter: new RegExp(`^${name}$`) }, ({ kind }) =>
        kind === 'entry-point' ? undefined : { path: `./${file}.js`, external: true },
      );
    }
  },
};

rmSync(outdir, { recursive: true, force: true });
await Promise.all([
  // Node 18 and Chrome 114 are what the oldest supported Electron, 25, contains.
  build({
    absWorkingDir: root,
    entryPoints: {
      cli: 'src-main/hosts/cli/main.ts',
      electron: 'src-main/hosts/electron/main.ts',
      preload: 'src-main/hosts/electron/preload.ts',
      ...workersIn('src-main'),
      ...Object.fromEntries(Object.entries(SELDOM_NEEDED).map(([name, file]) => [file, name])),
    },
    outdir,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node18',
    // `dependencies` holds only what cannot be bundled: native code, fonts and data files.
    external: ['electron', ...Object.keys(dependencies)],
    plugins: [separateLibraries],
    logLevel: 'warning',
  }),
  // fontkit's build for Node reads data files beside itself; its build for browsers has them inside.
  build({
    absWorkingDir: root,
    entryPoints: { 'fontkit.lib': 'fontkit' },
    outdir,
    bundle: true,
    format: 'cjs',
    target: 'node18',
  }),
  build({
    absWorkingDir: root,
    entryPoints: {
      index: 'src-renderer/index.html',
      main: 'src-renderer/main.tsx',
      ...workersIn('src-renderer'),
    },
    outdir: join(outdir, 'renderer'),
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'chrome114',
    loader: { '.html': 'copy', '.svg': 'dataurl' },
    define: { global: 'globalThis', 'process.env.NODE_ENV': '"production"' },
    logLevel: 'warning',
  }),
  // esbuild has already said what is wrong.
]).catch(() => process.exit(1));
chmodSync(join(outdir, 'cli.js'), 0o755);
