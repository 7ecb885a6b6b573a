// What esbuild makes, for `npm run build` and `npm run dev` alike.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readJson, root } from './tools.mjs';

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
  'bonjour-service': 'bonjour-service.lib',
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

/**
 * Node 18 and Chrome 114 are what the oldest supported Electron, 25, contains.
 * @param {string} outdir
 * @param {'production' | 'development'} mode
 * @returns {Record<'main' | 'fontkit' | 'renderer', import('esbuild').BuildOptions>}
 */
export function bundles(outdir, mode) {
  /** @type {import('esbuild').BuildOptions} */
  const common = { absWorkingDir: root, bundle: true, sourcemap: mode === 'development', logLevel: 'warning' };
  return {
    main: {
      ...common,
      entryPoints: {
        cli: 'src-main/hosts/cli/launch.ts',
        commands: 'src-main/hosts/cli/main.ts',
        inspect: 'src-main/hosts/cli/inspect-main.ts',
        electron: 'src-main/hosts/electron/main.ts',
        preload: 'src-main/hosts/electron/preload.ts',
        ...workersIn('src-main'),
        ...Object.fromEntries(Object.entries(SELDOM_NEEDED).map(([name, file]) => [file, name])),
      },
      outdir,
      platform: 'node',
      format: 'cjs',
      target: 'node18',
      // Code from V8's cache cannot use `import()`, so it becomes `require`.
      supported: { 'dynamic-import': false },
      // `dependencies` holds only what cannot be bundled: native code, fonts and data files.
      external: ['electron', ...Object.keys(readJson('package.json').dependencies)],
      plugins: [separateLibraries],
    },
    // Its build for Node reads data files beside itself; its build for browsers has them inside.
    fontkit: { ...common, entryPoints: { 'fontkit.lib': 'fontkit' }, outdir, format: 'cjs', target: 'node18' },
    renderer: {
      ...common,
      entryPoints: { index: 'src-renderer/index.html', main: 'src-renderer/main.tsx', ...workersIn('src-renderer') },
      outdir: join(outdir, 'renderer'),
      splitting: true,
      minify: mode === 'production',
      format: 'esm',
      target: 'chrome114',
      loader: { '.html': 'copy', '.svg': 'dataurl' },
      define: { global: 'globalThis', 'process.env.NODE_ENV': JSON.stringify(mode) },
    },
  };
}
