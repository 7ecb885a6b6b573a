import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../support/paths';

/** Third-party sample files and reference results live beside the checkout and are never committed. */
export const outsidePath = (...parts: string[]) => join(packageRoot, '..', 'shared', ...parts);

export const haveSamples = existsSync(outsidePath('samples', 'expected.json'));

if (!haveSamples && process.env.AFLAB_REQUIRE_SAMPLES) throw new Error(`${outsidePath('samples')} is absent.`);
if (!haveSamples) console.warn(`Skipping the tests that need sample files: ${outsidePath('samples')} is absent.`);
