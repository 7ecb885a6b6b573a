// A 1° CST sphere (65,160 rows, 10 MB) beside numpy.loadtxt, and the same sphere with ten times the rows.
// Cold is a whole process against a whole process. Warm is the best of many calls in one process, on both sides.
// Ours is the whole import: reading, recognition, parsing, checks, complex fields and the folded grid.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/tools.mjs';
import { writeSphere } from './support/cst-sphere.mjs';
import { median, pythonWith, timeProcess } from './support/peers.mjs';

const ROWS = 181 * 360;
const COLD_RUNS = 11;
const WARM_RUNS = 15;
const MOST_GROWTH = 11;

const OURS_WARM = `
  const { importFile } = require(process.argv[1]);
  (async () => {
    const startKb = process.resourceUsage().maxRSS;
    const timesMs = [];
    let rows, memoryMb;
    while (timesMs.length < ${WARM_RUNS}) {
      const start = performance.now();
      rows = (await importFile(process.argv[2])).items[0].rows;
      timesMs.push(performance.now() - start);
      memoryMb ??= (process.resourceUsage().maxRSS - startKb) / 1024;
    }
    console.log(JSON.stringify({ bestMs: Math.min(...timesMs), rows, memoryMb }));
  })();`;

const NUMPY = `
import json, sys, time, numpy
times = []
for _ in range(int(sys.argv[2])):
    start = time.perf_counter()
    table = numpy.loadtxt(sys.argv[1], skiprows=2)
    times.append(1000 * (time.perf_counter() - start))
print(json.dumps({"bestMs": min(times), "rows": len(table)}))`;

/** What the program printed, and its whole time. */
function timed(commandLine, rows) {
  const { ms, stdout } = timeProcess(commandLine);
  const result = JSON.parse(stdout);
  if (result.rows !== rows) throw new Error(`${commandLine[0]} read ${result.rows} rows, not ${rows}.`);
  return { ...result, ms };
}

/** Each one's median time. They take turns, so that a busy spell slows them alike. */
function coldMs(...contenders) {
  const rounds = Array.from({ length: COLD_RUNS }, () => contenders.map((run) => run().ms));
  return contenders.map((_, i) => median(rounds.map((round) => round[i])));
}

function compare(what, oursMs, peerMs) {
  const speed = `${(peerMs / oursMs).toFixed(2)} × NumPy's speed`;
  const line = `${what}: ${oursMs.toFixed(0)} ms against ${peerMs.toFixed(0)} ms, ${speed}`;
  console.log(oursMs <= peerMs ? line : `MISSED ${line}`);
}

function growth(what, small, large, unit) {
  const sizes = `${small.toFixed(0)} to ${large.toFixed(0)} ${unit}`;
  const line = `Ten times the rows, ${what}: × ${(large / small).toFixed(1)} (${sizes})`;
  console.log(large / small <= MOST_GROWTH ? line : `MISSED ${line}, and the most allowed is × ${MOST_GROWTH}`);
}

const folder = mkdtempSync(join(tmpdir(), 'aflab-bench-'));
try {
  const [importer, small, large] = ['importer.js', 'small.txt', 'large.txt'].map((name) => join(folder, name));
  const entry = join(root, 'src-main', 'importers', 'import-file.ts');
  buildSync({ entryPoints: [entry], outfile: importer, bundle: true, platform: 'node', target: 'node18' });
  writeSphere(small, 360);
  writeSphere(large, 3600);
  const inspect = (path, rows) => () => timed([process.execPath, join(root, 'dist', 'cli.js'), 'inspect', path], rows);
  const warm = (path, rows) => timed([process.execPath, '-e', OURS_WARM, importer, path], rows);

  const warmSmall = warm(small, ROWS);
  const python = pythonWith('numpy', 'import against NumPy');
  if (python) {
    const numpy = (runs) => timed([python, '-c', NUMPY, small, String(runs)], ROWS);
    compare('Cold, aflab inspect', ...coldMs(inspect(small, ROWS), () => numpy(1)));
    compare('Warm', warmSmall.bestMs, numpy(WARM_RUNS).bestMs);
  }

  const warmLarge = warm(large, 10 * ROWS);
  growth('cold', ...coldMs(inspect(small, ROWS), inspect(large, 10 * ROWS)), 'ms');
  growth('warm', warmSmall.bestMs, warmLarge.bestMs, 'ms');
  growth('memory of a first import', warmSmall.memoryMb, warmLarge.memoryMb, 'MB');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
