import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * @param {string} folder
 * @returns {number}
 */
function bytesIn(folder) {
  try {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return files.reduce((total, file) => total + statSync(join(folder, file)).size, 0);
  } catch {
    return 0;
  }
}

/**
 * Electron's installer ignores a proxy unless it is told to use one, and never reads npm's settings for it.
 * @param {NodeJS.ProcessEnv} env
 * @returns {NodeJS.ProcessEnv}
 */
function proxySettings(env) {
  const http = env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy;
  const https = env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || http;
  const exceptions = env.no_proxy || env.NO_PROXY || env.npm_config_noproxy?.replace(/\s+/g, ',');
  return https
    ? { ELECTRON_GET_USE_PROXY: '1', http_proxy: http ?? https, https_proxy: https, no_proxy: exceptions }
    : {};
}

/**
 * Runs Electron's own installer, and gives up once nothing has arrived for `patienceMs`: a lab's firewall may drop
 * packets in silence. A failure is remembered, so that later starts do not wait again.
 * @param {string} packageFolder
 * @param {{ patienceMs?: number, retry?: boolean, env?: NodeJS.ProcessEnv }} options
 * @returns {Promise<boolean>} whether the binary is now there
 */
export async function fetchElectron(packageFolder, { patienceMs = 10_000, retry = false, env = process.env } = {}) {
  const failedBefore = join(packageFolder, 'download-failed');
  if (existsSync(join(packageFolder, 'path.txt'))) return true;
  if (existsSync(failedBefore) && !retry) return false;
  console.error('Downloading Electron…');
  const scratch = mkdtempSync(join(tmpdir(), 'aflab-electron-'));
  const installer = spawn(process.execPath, [join(packageFolder, 'install.js')], {
    env: { ...env, ...proxySettings(env), TMPDIR: scratch, TEMP: scratch },
    stdio: ['ignore', 'ignore', retry ? 'inherit' : 'ignore'],
  });
  let bytes = 0;
  const watch = setInterval(() => {
    const now = bytesIn(scratch) + bytesIn(join(packageFolder, 'dist'));
    if (now === bytes) installer.kill();
    bytes = now;
  }, patienceMs);
  const [status] = await once(installer, 'exit');
  clearInterval(watch);
  rmSync(scratch, { recursive: true, force: true });
  if (status !== 0) writeFileSync(failedBefore, '');
  return status === 0;
}
