// What the other scripts share. It needs nothing but Node, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** @param {string[]} parts */
export const readJson = (...parts) => JSON.parse(readFileSync(join(root, ...parts), 'utf8'));

/**
 * Runs a command in the project's folder, and ends this script if it fails.
 * @param {string[]} commandLine
 */
export function run([command, ...args]) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit' });
  if (error) console.error(`${command} could not be run: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * The npm that started this script. On Windows, `npm` itself is a batch file and would need a shell.
 * @param {string[]} args
 */
export const npm = (...args) =>
  process.env.npm_execpath ? [process.execPath, process.env.npm_execpath, ...args] : ['npm', ...args];

/**
 * Puts a command under a virtual display where there is no real one, so that Electron can run.
 * @param {string[]} commandLine
 */
export function withDisplay(commandLine) {
  const useXvfb = !hasDisplay && spawnSync('xvfb-run', ['-a', 'true']).status === 0;
  return useXvfb ? ['xvfb-run', '-a', '-s', '-screen 0 1920x1200x24', ...commandLine] : commandLine;
}

/**
 * Every native package ships its binary, so no install script is needed.
 * @param {string} folder
 * @param {'dev' | 'prod'} which `dev` is everything
 */
export function installLocked(folder, which) {
  const despiteOuterNpm = ['--global=false', '--location=project', '--dry-run=false', `--prefix=${folder}`];
  run(npm('ci', '--ignore-scripts', '--omit=dev', `--include=${which}`, ...despiteOuterNpm));
}

/** Installs the locked packages, unless they are there already. */
export function install() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  const isCurrent = Object.keys({ ...dependencies, ...devDependencies })
    .map((name) => `node_modules/${name}`)
    .every((at) => existsSync(join(root, at)) && readJson(at, 'package.json').version === locked[at]?.version);
  // npm writes this file last, so an interrupted install lacks it.
  if (isCurrent && existsSync(join(root, 'node_modules', '.package-lock.json'))) return;
  installLocked(root, 'dev');
}

export const build = () => run([process.execPath, join('scripts', 'build.mjs')]);
