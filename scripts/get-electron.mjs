// `npm run get-electron`: downloads Electron, even after an earlier failure, and says why if it cannot.
import { join } from 'node:path';
import { fetchElectron } from './fetch-electron.mjs';
import { install, root } from './tools.mjs';

install();
if (!(await fetchElectron(join(root, 'node_modules', 'electron'), { patienceMs: 60_000, retry: true }))) {
  console.error('Electron could not be downloaded. Behind a proxy, set HTTPS_PROXY or npm’s https-proxy.');
  process.exitCode = 1;
}
