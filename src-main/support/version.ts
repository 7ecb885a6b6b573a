import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from './paths';

export const appVersion = (): string => JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')).version;
