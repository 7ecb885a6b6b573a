// Makes `npm start` all that a fresh clone needs.
import { join } from 'node:path';
import { fetchElectron } from './fetch-electron.mjs';
import { build, hasDisplay, install, root } from './tools.mjs';

install();
build();
const wanted = hasDisplay && !process.env.ELECTRON_OVERRIDE_DIST_PATH && !process.env.ELECTRON_SKIP_BINARY_DOWNLOAD;
if (wanted && !(await fetchElectron(join(root, 'node_modules', 'electron')))) {
  console.error('Electron could not be downloaded. To try again: npm run get-electron');
}
