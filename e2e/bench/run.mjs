// Builds, then runs each benchmark in this folder, or those named: `npm run bench -- import sweep`.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, install, root, withDisplay } from '../../scripts/tools.mjs';

const folder = join(root, 'e2e', 'bench');
const known = readdirSync(folder)
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => basename(file, '.mjs'));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;

install();
build();
const faults = names.flatMap((name) => {
  if (!known.includes(name)) return [`There is no benchmark called ${name}. Choose from ${known.join(', ')}.`];
  console.log(`\n== ${name}`);
  const [command, ...args] = withDisplay([process.execPath, join(folder, `${name}.mjs`)]);
  const { status, stdout } = spawnSync(command, args, {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.stdout.write(stdout);
  const missed = stdout.split('\n').filter((line) => line.startsWith('MISSED'));
  return status === 0 || missed.length > 0 ? missed : [`${name} failed.`];
});
console.log(faults.length > 0 ? `\n${faults.join('\n')}` : '\nNo target was missed.');
process.exitCode = faults.length > 0 ? 1 : 0;
