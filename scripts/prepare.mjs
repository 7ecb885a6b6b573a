// npm runs this after `npm install` in a clone, before `npm pack`, and when it installs from a git URL.
import { copyFileSync, existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, installLocked, readJson, root } from './tools.mjs';

/**
 * For `npm install -g GIT_URL`, npm runs a second npm in a temporary clone, and that one inherits `-g`. So it installs
 * no build tools, and replaces the package's global folder, dependencies and all, with a link to the clone.
 * @returns {string | undefined} that link
 */
function linkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: inTemporaryClone, npm_config_global_prefix: prefix } = process.env;
  if (!inTemporaryClone || !prefix) return undefined;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', readJson('package.json').name);
  return existsSync(link) && realpathSync(link) === realpathSync(root) ? link : undefined;
}

install();
build();

// Puts back the folder and the dependencies that the first npm believes are there.
const folder = linkToTemporaryClone();
if (folder) {
  unlinkSync(folder);
  mkdirSync(folder);
  for (const file of ['package.json', 'package-lock.json']) copyFileSync(join(root, file), join(folder, file));
  installLocked(folder, 'prod');
}
