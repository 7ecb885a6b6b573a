// A 256-element array factor over a 1° sphere beside vectorised NumPy, and the same with ten times the elements.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { pythonWith, timeProcess } from './support/peers.mjs';

const RUNS = 5;
const MOST_GROWTH = 11;

// Both sides steer a grid of 16 rows at half a wavelength to θ = 70°, φ = 60°, and print the sum of |AF|.
const OURS = `
  import { arrayFactor } from './array/array-factor';
  import { arrayElements } from './array/elements';
  const [columns, runs] = process.argv.slice(2).map(Number);
  const array = { kind: 'grid', columns, rows: 16, plane: 'xz', spacingWavelengths: 0.5 };
  const design = { array, frequencyHz: 1e9, taper: { kind: 'uniform' }, steering: { thetaDeg: 70, phiDeg: 60 } };
  const directions = Array.from({ length: 181 * 360 }, (_, i) => ({ thetaDeg: i % 181, phiDeg: Math.floor(i / 181) }));
  let total = 0;
  const timesMs = Array.from({ length: runs }, () => {
    const start = performance.now();
    total = arrayFactor(arrayElements(design), 1e9, directions).reduce((a, b) => a + b);
    return performance.now() - start;
  });
  console.log(JSON.stringify({ bestMs: Math.min(...timesMs), total, memoryMb: process.resourceUsage().maxRSS / 1024 }));`;

const NUMPY = `
import json, resource, sys, time, numpy as np
columns, runs = map(int, sys.argv[1:])
unit = lambda t, p: np.stack([np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t)], -1)
x, z = np.meshgrid(np.arange(columns), np.arange(16))
kr = np.pi * np.stack([x.ravel(), 0 * x.ravel(), z.ravel()])
theta, phi = np.radians(np.meshgrid(np.arange(181), np.arange(360)))
times = []
for _ in range(runs):
    start = time.perf_counter()
    weights = np.exp(-1j * (unit(*np.radians([70, 60])) @ kr))
    total = np.abs(np.exp(1j * (unit(theta.ravel(), phi.ravel()) @ kr)) @ weights).sum()
    times.append(1000 * (time.perf_counter() - start))
memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps({"bestMs": min(times), "total": total, "memoryMb": memory}))`;

/**
 * @param {string[]} command
 * @param {number} columns
 * @returns {{ bestMs: number, total: number, memoryMb: number }}
 */
const timed = (command, columns) => JSON.parse(timeProcess([...command, String(columns), String(RUNS)]).stdout);

const folder = mkdtempSync(join(tmpdir(), 'aflab-bench-'));
try {
  const outfile = join(folder, 'theory.cjs');
  const resolveDir = fileURLToPath(new URL('../../shared', import.meta.url));
  buildSync({ stdin: { contents: OURS, resolveDir }, outfile, bundle: true, platform: 'node' });
  const ours = timed([process.execPath, outfile], 16);
  console.log(`256 elements over 65,160 directions: ${ours.bestMs.toFixed(0)} ms, ${ours.memoryMb.toFixed(0)} MB`);

  const python = pythonWith('numpy', 'theory against NumPy');
  if (python) {
    const peer = timed([python, '-c', NUMPY], 16);
    if (Math.abs(peer.total / ours.total - 1) > 1e-9) throw new Error(`NumPy got ${peer.total}, not ${ours.total}.`);
    console.log(`NumPy: ${peer.bestMs.toFixed(0)} ms, ${peer.memoryMb.toFixed(0)} MB`);
    console.log(`Speed against NumPy: ×${(peer.bestMs / ours.bestMs).toFixed(2)}`);
    if (peer.bestMs < ours.bestMs) console.log('MISSED: the array factor should be at least as fast as NumPy');
  }

  const tenfold = timed([process.execPath, outfile], 160);
  const [time, memory] = [tenfold.bestMs / ours.bestMs, tenfold.memoryMb / ours.memoryMb];
  console.log(`Ten times the elements: time ×${time.toFixed(1)}, memory ×${memory.toFixed(1)}`);
  if (Math.max(time, memory) > MOST_GROWTH) console.log('MISSED: time and memory should grow about tenfold at most');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
