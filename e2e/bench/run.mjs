// Builds, then runs each benchmark in this folder, or those named: `npm run bench -- import sweep`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { build, install, root, withDisplay } from '../../scripts/tools.mjs';

const folder = join(root, 'e2e', 'bench');
const known = readdirSync(folder)
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => basename(file, '.mjs'));

/** Resolves to a line for each target that was missed, or not put to the test. @param {string} name */
async function unmetBy(name) {
  if (!known.includes(name)) return [`There is no benchmark called ${name}. Choose from ${known.join(', ')}.`];
  console.log(`\n== ${name}`);
  const [command, ...args] = withDisplay([process.execPath, join(folder, `${name}.mjs`)]);
  const child = spawn(command, args, { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const unmet = [];
  for await (const line of createInterface({ input: child.stdout })) {
    console.log(line);
    if (/^(MISSED|NOT RUN)/.test(line)) unmet.push(line);
  }
  const [status] = await exited;
  return status === 0 ? unmet : [...unmet, `FAILED ${name}`];
}

install();
build();
const unmet = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : known) unmet.push(...(await unmetBy(name)));
console.log(unmet.length > 0 ? `\n${unmet.join('\n')}` : '\nEvery target was met.');
process.exitCode = unmet.length > 0 ? 1 : 0;
