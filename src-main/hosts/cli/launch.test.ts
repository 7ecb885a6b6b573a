import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assetPath, builtPath, packageRoot } from '../../support/paths';
import { temporaryFolder } from '../../testing/machine';
import { codeCachePath, compileBundle } from './code-cache.mjs';

const PATTERN = assetPath('reference-array', 'farfield (f=2.45) [1].txt');

const inspect = (cli: string, ...words: string[]) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, 'inspect', ...words], { encoding: 'utf8' });
  return { status, stdout, stderr };
};

test.each(['commands.js', 'inspect.js'])('V8 accepts the cached code of %s', (name) => {
  const path = builtPath(name);
  expect(compileBundle(path, readFileSync(codeCachePath(path))).cachedDataRejected).toBe(false);
});

test('inspect does without the schemas, which take longer to load than a large file to read', () => {
  expect(readFileSync(builtPath('inspect.js'), 'utf8').includes('node_modules/zod')).toBe(false);
});

test.each([
  [PATTERN, 0],
  ['absent.txt', 1],
])('inspect says the same with and without options, of %s', (file, status) => {
  const short = inspect(builtPath('cli.js'), file);
  expect(short.status).toBe(status);
  expect(short).toEqual(inspect(builtPath('cli.js'), file, '--options', '{}'));
});

test('the command runs with cached code that is not for this Node, and with none', () => {
  const folder = temporaryFolder();
  const dist = join(folder, 'dist');
  cpSync(join(packageRoot, 'package.json'), join(folder, 'package.json'));
  for (const name of readdirSync(builtPath()).filter((name) => /^(cli|inspect)\./.test(name)))
    cpSync(builtPath(name), join(dist, name));
  const cache = codeCachePath(join(dist, 'inspect.js'));
  for (const spoil of [() => writeFileSync(cache, 'not code'), () => rmSync(cache)]) {
    spoil();
    expect(JSON.parse(inspect(join(dist, 'cli.js'), PATTERN).stdout).format).toBe('cst-farfield');
  }
});
