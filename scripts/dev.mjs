// `npm run dev [-- --browser]`: the app with source maps. A change to the window or to docs/ reloads the page, and a
// change to the main process restarts the app.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { context } from 'esbuild';
import { bundles } from './bundles.mjs';
import { docsFolder, writeManual } from './manual.mjs';
import { root } from './tools.mjs';

// Apart from dist/, so that tests can build meanwhile.
const outdir = join(root, 'dist-dev');
const rendererFolder = join(outdir, 'renderer');

/** Runs in the page. It polls, since that works in both hosts with no code in either. */
function reloadOnChange() {
  let built = '';
  setInterval(async () => {
    const response = await fetch('built.txt').catch(() => undefined);
    const latest = response?.ok ? await response.text() : '';
    if (built && latest && latest !== built) Reflect.get(globalThis, 'location').reload();
    built = latest || built;
  }, 300);
}

function reloadPage() {
  writeManual(rendererFolder, 'The notices are written by npm run build.');
  writeFileSync(join(rendererFolder, 'built.txt'), String(Date.now()));
}

/** @type {import('node:child_process').ChildProcess | undefined} */
let app;

/** With a signal, on which the app switches RF off. */
async function stopApp() {
  const running = app;
  app = undefined;
  if (running?.kill('SIGINT')) await once(running, 'exit');
}

async function restartApp() {
  await stopApp();
  const args = ['--enable-source-maps', join(outdir, 'cli.js'), ...process.argv.slice(2)];
  const started = spawn(process.execPath, args, { stdio: 'inherit', env: { ...process.env, AFLAB_DEV: '1' } });
  // Quitting the app ends this script, but a crash waits for the edit that mends it.
  app = started.on('exit', (code) => app === started && code === 0 && process.exit(0));
}

/**
 * Resolves after the first good build, and calls `changed` after each later one.
 * @param {import('esbuild').BuildOptions} options
 * @param {() => void} changed
 * @returns {Promise<void>}
 */
function watchBundle(options, changed) {
  return new Promise((resolve, reject) => {
    let builds = 0;
    /** @type {import('esbuild').Plugin} */
    const notify = {
      name: 'notify',
      setup: (bundler) =>
        bundler.onEnd(({ errors }) => {
          if (errors.length === 0) (builds++ === 0 ? resolve : changed)();
        }),
    };
    context({ ...options, plugins: [...(options.plugins ?? []), notify] })
      .then((watcher) => watcher.watch())
      .catch(reject);
  });
}

let turn = Promise.resolve();
/** @param {() => Promise<void>} step */
const inTurn = (step) => {
  turn = turn.then(step);
};

rmSync(outdir, { recursive: true, force: true });
const { main, fontkit, renderer } = bundles(outdir, 'development');
const js = `globalThis.aflabReloader ??= (${reloadOnChange})() ?? true;`;
await Promise.all([
  watchBundle(main, () => inTurn(restartApp)),
  watchBundle(fontkit, () => {}),
  watchBundle({ ...renderer, banner: { js } }, reloadPage),
]);
reloadPage();
watch(docsFolder, reloadPage);
for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => inTurn(() => stopApp().then(() => process.exit())));
inTurn(restartApp);
