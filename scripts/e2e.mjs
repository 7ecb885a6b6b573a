// Runs Playwright on the current build. `--install` runs the slow tests of packaging and installing instead.
import { join } from 'node:path';
import { run, withDisplay } from './tools.mjs';

const [first, ...rest] = process.argv.slice(2);
if (first === '--install') process.env.AFLAB_TEST_INSTALL = '1';
const args = first === '--install' ? rest : process.argv.slice(2);
run(withDisplay([process.execPath, join('node_modules', '@playwright', 'test', 'cli.js'), 'test', ...args]));
