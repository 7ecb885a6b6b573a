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
 * Runs Electron's own installer, and gives up once nothing has arrived for `patienceMs`: a lab's firewall may drop
 * packets in silence. A failure is remembered, so that later starts do not wait again.
 * @param {string} packageFolder
 * @param {number} patienceMs
 * @returns {Promise<boolean>} whether the binary is now there
 */
export async function fetchElectron(packageFolder, patienceMs = 10_000) {
  const failedBefore = join(packageFolder, 'download-failed');
  if (existsSync(join(packageFolder, 'path.txt'))) return true;
  if (existsSync(failedBefore)) return false;
  console.error('Downloading Electron…');
  const scratch = mkdtempSync(join(tmpdir(), 'aflab-electron-'));
  const env = { ...process.env, TMPDIR: scratch, TEMP: scratch };
  const installer = spawn(process.execPath, [join(packageFolder, 'install.js')], { env, stdio: 'ignore' });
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
