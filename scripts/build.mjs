// Builds everything into dist/, or into the folder given as the first argument.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build } from 'esbuild';
import { codeCachePath, compileBundle } from '../src-main/hosts/cli/code-cache.mjs';
import { bundles } from './bundles.mjs';
import { writeManual } from './manual.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { root } from './tools.mjs';

/** @param {string} bundlePath */
function writeCodeCache(bundlePath) {
  // V8 would otherwise compile each function only when it is first called.
  setFlagsFromString('--no-lazy');
  const script = compileBundle(bundlePath);
  setFlagsFromString('--lazy');
  writeFileSync(codeCachePath(bundlePath), script.createCachedData());
}

const outdir = resolve(root, process.argv[2] ?? 'dist');
rmSync(outdir, { recursive: true, force: true });
const results = await Promise.all(
  Object.values(bundles(outdir, 'production')).map((options) => build({ ...options, metafile: true })),
  // esbuild has already said what is wrong.
).catch(() => process.exit(1));
chmodSync(join(outdir, 'cli.js'), 0o755);
for (const name of ['commands.js', 'inspect.js']) writeCodeCache(join(outdir, name));

const notices = thirdPartyNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
writeFileSync(join(outdir, 'THIRD-PARTY-NOTICES.txt'), notices);
writeManual(join(outdir, 'renderer'), notices);
