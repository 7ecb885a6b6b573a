// V8's compiled code for a bundle. The build writes it and the command reads it, so this is plain JavaScript.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/**
 * The code suits only the Node that compiled it.
 * @param {string} bundlePath
 */
export const codeCachePath = (bundlePath) =>
  `${bundlePath}.${process.versions.v8}-${process.platform}-${process.arch}.cache`;

/**
 * A CommonJS bundle, as a script that evaluates to a function of what Node would give it.
 * @param {string} bundlePath
 * @param {Buffer} [cachedData]
 */
export function compileBundle(bundlePath, cachedData) {
  const source = `(function (require, module, __filename, __dirname) {${readFileSync(bundlePath, 'utf8')}\n})`;
  return new Script(source, { filename: bundlePath, cachedData });
}
