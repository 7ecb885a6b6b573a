#!/usr/bin/env node
// `aflab` starts here. Compiling the commands takes longer than most of them run, so this loads the least that it can.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeCachePath, compileBundle } from './code-cache.mjs';

function cachedCode(path: string): Buffer | undefined {
  try {
    return readFileSync(codeCachePath(path));
  } catch {
    // It was built by another Node.
    return undefined;
  }
}

const [command, file, ...rest] = process.argv.slice(2);
const onlyInspects = command === 'inspect' && file !== undefined && !file.startsWith('-') && rest.length === 0;
const path = join(__dirname, onlyInspects ? 'inspect.js' : 'commands.js');
const cachedData = cachedCode(path);
if (cachedData) compileBundle(path, cachedData).runInThisContext()(require, {}, path, __dirname);
else require(path);
