// What the benchmarks share. run.mjs gathers the lines that begin with MISSED or NOT RUN.
import { spawnSync } from 'node:child_process';

/**
 * A Python that has the module. Without one, the comparison is reported as not run.
 * @param {string} module
 * @param {string} comparison
 */
export function pythonWith(module, comparison) {
  const python = ['/usr/bin/python3', 'python3', 'python'].find(
    (name) => spawnSync(name, ['-c', `import ${module}`]).status === 0,
  );
  if (!python) console.log(`NOT RUN ${comparison}: no Python has ${module}`);
  return python;
}

/**
 * Runs a program to its end, and times it from outside.
 * @param {string[]} commandLine
 * @param {Record<string, string>} [variables]
 */
export function timeProcess([command, ...args], variables = {}) {
  // With this set, Node reads a file of certificates at every start, whatever it then runs.
  const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    env: { ...inherited, ...variables },
  });
  const ms = performance.now() - startMs;
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return { ms, stdout };
}

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
