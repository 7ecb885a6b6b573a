// What a user waits for: `aflab measure` beside the paper's procedure as a plain PyVISA loop, each from the start of its
// process to its end, on `aflab chamber` at a real bench's pace. Usage: node e2e/bench/sweep.mjs [BUILD_FOLDER]
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { root } from '../../scripts/tools.mjs';
import { pythonWith, timeProcess } from './support/peers.mjs';

const CLI = resolve(root, process.argv[2] ?? 'dist', 'cli.js');
const PACE_MS = { message: 2, settle: 10, sweep: 20 };
const POINTS = 181;
/** Speed over the loop's, where both wait only until the generators report that they have settled. */
const TARGETS = { stepped: 1.8, fast: 11 };
/** What a plan for a real bench adds to that wait, unless it says otherwise. */
const DEFAULT_SETTLE_MS = 50;
/** A faster run counts only if it read the same curve as the loop. */
const SAME_CURVE_DB = -40;

// Each setting and its wait are one message, so the loop loses nothing to Nagle's algorithm.
const LOOP = `
import json, math, sys, time, pyvisa
bench, settle_s = json.loads(sys.argv[1]), float(sys.argv[2]) / 1000
manager = pyvisa.ResourceManager("@py")
connect = lambda entry: manager.open_resource(entry["resource"], read_termination="\\n", write_termination="\\n")
generators, analyzer = [connect(entry) for entry in bench["generators"]], connect(bench["receiver"])
for generator in generators:
    generator.query("POW -10;:OUTP ON;*OPC?")
analyzer.query("FREQ:CENT 2.45GHZ;SPAN 0;:INIT:CONT OFF;*OPC?")
levels = []
for phi in range(${POINTS}):
    step = 360 * math.cos(math.radians(phi))
    for n, generator in enumerate(generators):
        generator.query(f"PHAS {(n * step + 180) % 360 - 180:.2f} DEG;*OPC?")
    time.sleep(settle_s)
    analyzer.query("INIT;*OPC?")
    levels.append(float(analyzer.query("CALC:MARK:MAX;Y?")))
for generator in generators:
    generator.query("OUTP OFF;*OPC?")
print(json.dumps(levels))`;

/** Each contender gets a fresh chamber. It starts aligned, since the paper's procedure takes that for granted. */
async function onChamber(work) {
  const pace = Object.entries(PACE_MS).flatMap(([name, ms]) => [`--${name}-ms`, String(ms)]);
  const chamber = spawn(process.execPath, [CLI, 'chamber', '--aligned', ...pace], { stdio: 'pipe' });
  try {
    for await (const bench of createInterface({ input: chamber.stdout })) return work(bench);
    throw new Error(`${CLI} did not start a chamber. Run "npm run build" first.`);
  } finally {
    chamber.kill();
  }
}

function runLoop(python, bench, settleMs) {
  const { ms, stdout } = timeProcess([python, '-c', LOOP, bench, String(settleMs)]);
  return { ms, readings: POINTS, levelsDb: JSON.parse(stdout) };
}

function runAflab(bench, mode, settleMs) {
  const folder = mkdtempSync(join(tmpdir(), 'aflab-sweep-'));
  const aflab = (...words) => timeProcess([process.execPath, CLI, ...words], { AFLAB_DATA_DIR: folder });
  const [plan, session, table] = ['plan.json', 'run.afsession', 'run.csv'].map((name) => join(folder, name));
  const linesOf = (path) => readFileSync(path, 'utf8').trim().split(/\r?\n/);
  try {
    const array = { kind: 'linear', count: 4, spacingWavelengths: 1 };
    const settings = { sweep: { mode, settleMs }, alignment: { method: 'none' }, bench: JSON.parse(bench) };
    writeFileSync(plan, JSON.stringify({ frequencyHz: 2.45e9, array, ...settings }));
    const { ms } = aflab('measure', plan, '--out', session);
    aflab('export', session, '--to', table);
    const readings = linesOf(session).filter((line) => JSON.parse(line).type === 'reading').length;
    const [header, ...rows] = linesOf(table).map((line) => line.split(','));
    const column = header.indexOf(mode === 'fast' ? 'reconstructed_db' : 'measured_db');
    return { ms, readings, levelsDb: rows.map((row) => Number(row[column])) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function errorSignalDb(first, second) {
  const [a, b] = [first, second].map(({ levelsDb }) => levelsDb.map((db) => 10 ** ((db - Math.max(...levelsDb)) / 20)));
  return 10 * Math.log10(a.reduce((total, field, i) => total + (field - b[i]) ** 2, 0) / a.length);
}

/** The instruments' limit is one message to all generators at once, their settling, one message, and one sweep. */
function describe({ ms, readings }, settleMs) {
  const limitMs = Math.min(readings, POINTS) * (2 * PACE_MS.message + PACE_MS.settle + settleMs + PACE_MS.sweep);
  const share = `${((100 * limitMs) / ms).toFixed(0)} % of the instruments' limit of ${(limitMs / 1000).toFixed(2)} s`;
  return `${(ms / 1000).toFixed(2)} s, ${readings} readings, ${share}`;
}

const python = pythonWith('pyvisa_py', 'sweep');
for (const settleMs of python ? [0, DEFAULT_SETTLE_MS] : []) {
  const loop = await onChamber((bench) => runLoop(python, bench, settleMs));
  console.log(`With ${settleMs} ms of extra settling on both sides\n  PyVISA loop: ${describe(loop, settleMs)}`);
  for (const [mode, target] of Object.entries(TARGETS)) {
    const run = await onChamber((bench) => runAflab(bench, mode, settleMs));
    const [ratio, errorDb] = [loop.ms / run.ms, errorSignalDb(run, loop)];
    const speed = `${ratio.toFixed(2)} × the loop's speed`;
    console.log(`  ${mode}: ${describe(run, settleMs)}; ${speed}; ${errorDb.toFixed(1)} dB from its curve`);
    if (settleMs === 0 && !(ratio >= target)) console.log(`MISSED ${mode}: ${speed}, and the target is ${target} ×`);
    if (!(errorDb <= SAME_CURVE_DB)) console.log(`MISSED ${mode}: the curve must be within ${SAME_CURVE_DB} dB`);
  }
}
