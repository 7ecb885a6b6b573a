// The tests' statistical studies at their full size: see src-main/testing/study.ts.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/tools.mjs';

const files = readdirSync(join(root, 'src-main'), { recursive: true, encoding: 'utf8' })
  .map((file) => join(root, 'src-main', file))
  .filter((path) => path.endsWith('.test.ts') && readFileSync(path, 'utf8').includes("testing/study'"));
const { status } = spawnSync(process.execPath, [join('node_modules', 'vitest', 'vitest.mjs'), 'run', ...files], {
  cwd: root,
  env: { ...process.env, AFLAB_FULL_STUDIES: '1' },
  stdio: 'inherit',
});
if (status !== 0) console.log('MISSED studies: see the failures above');
