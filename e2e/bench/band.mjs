// 64 elements at 1,601 frequencies: the whole map beside NumPy, and a new frequency's way to the plot.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import kit from '../testing/load-script-kit.mjs';
import { median, pythonWith, timeProcess } from './support/peers.mjs';

const { button, cliPath, expect, field, withApp } = kit;
const [ELEMENTS, POINTS, RUNS, CHANGES, TARGET_MS] = [64, 1601, 5, 40, 100];
const SPACING_M = 0.026;

// Both sides start from each element's complex S21, and give 181 angles in dB at every frequency.
const OURS = `
  import { readSession } from './src-main/sessions/read-session';
  import { levelMap } from './shared/band/over-band';
  readSession(process.argv[2]).then(({ bandResponses }) => {
    const [indexes, anglesDeg] = [${POINTS}, 181].map((length) => Array.from({ length }, (_, i) => i));
    let rows;
    const timesMs = Array.from({ length: ${RUNS} }, () => {
      const start = performance.now();
      rows = levelMap(bandResponses, indexes, anglesDeg);
      return performance.now() - start;
    });
    const total = rows.reduce((sum, row) => row.reduce((own, levelDb) => own + 10 ** (levelDb / 20), sum), 0);
    console.log(JSON.stringify({ bestMs: Math.min(...timesMs), total }));
  });`;

const NUMPY = `
import json, sys, time, numpy as np
tables = np.array([np.loadtxt(path, comments='#') for path in sys.argv[1:]])
f, s = tables[0, :, 0], (10 ** (tables[:, :, 3] / 20) * np.exp(1j * np.radians(tables[:, :, 4]))).T
x = (np.arange(${ELEMENTS}) - ${(ELEMENTS - 1) / 2}) * ${SPACING_M}
times = []
for _ in range(${RUNS}):
    start = time.perf_counter()
    paths = np.outer(np.cos(np.radians(np.arange(181))), x) * (2 * np.pi / 299792458)
    fields = np.abs(np.array([np.exp(1j * fk * paths) @ sk for fk, sk in zip(f, s)]))
    levels = 20 * np.log10(fields / fields.max(axis=1, keepdims=True))
    times.append(1000 * (time.perf_counter() - start))
print(json.dumps({"bestMs": min(times), "total": (10 ** (levels / 20)).sum()}))`;

/** @param {string} folder */
function writeElements(folder) {
  return Array.from({ length: ELEMENTS }, (_, n) => {
    const rows = Array.from({ length: POINTS }, (_, k) => {
      const frequencyHz = 5e9 + 1e6 * k;
      const phaseDeg = (-360 * frequencyHz * (30e-9 + 5e-12 * Math.sin(3 * n))) % 360;
      return `${frequencyHz} 0 0 ${-40 + 0.5 * Math.cos(5 * n)} ${phaseDeg} 0 0 0 0`;
    });
    const path = join(folder, `element${n + 1}.s2p`);
    writeFileSync(path, `# Hz S DB R 50\n${rows.join('\n')}\n`);
    return path;
  });
}

/** @param {string} folder @param {string} session @param {string[]} files */
function compareMaps(folder, session, files) {
  const outfile = join(folder, 'map.cjs');
  const resolveDir = fileURLToPath(new URL('../..', import.meta.url));
  buildSync({ stdin: { contents: OURS, resolveDir }, outfile, bundle: true, platform: 'node' });
  const ours = JSON.parse(timeProcess([process.execPath, outfile, session]).stdout);
  console.log(`The map of ${ELEMENTS} elements, ${POINTS} frequencies and 181 angles: ${ours.bestMs.toFixed(0)} ms`);
  const python = pythonWith('numpy', 'the map against NumPy');
  if (!python) return;
  const peer = JSON.parse(timeProcess([python, '-c', NUMPY, ...files]).stdout);
  if (Math.abs(peer.total / ours.total - 1) > 1e-5) throw new Error(`NumPy got ${peer.total}, not ${ours.total}.`);
  console.log(`NumPy: ${peer.bestMs.toFixed(0)} ms. Speed against NumPy: ×${(peer.bestMs / ours.bestMs).toFixed(2)}`);
  if (peer.bestMs < ours.bestMs) console.log('MISSED: the map should be computed at least as fast as NumPy does it');
}

/** Runs in the page. From a move of the slider until a frame with both curves changed has been painted. */
async function timeChange(index) {
  const levels = () =>
    ['theory', 'reconstructed'].map((id) => {
      const traces = [...document.querySelectorAll('.chart')].flatMap(({ data = [] }) => data);
      return String(traces.find(({ meta }) => meta === id)?.customdata?.slice(0, 50));
    });
  const [before, slider] = [levels(), document.querySelector('[aria-label="Frequency shown"]')];
  const startMs = performance.now();
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(slider, index);
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  do await new Promise(requestAnimationFrame);
  while (levels().some((now, i) => now === before[i]));
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - startMs;
}

await withApp(async (app) => {
  const [files, plan, session] = [
    writeElements(app.folder),
    ...['plan.json', 'band.afsession'].map((name) => join(app.folder, name)),
  ];
  const array = { kind: 'linear', count: ELEMENTS, spacingM: SPACING_M };
  writeFileSync(plan, JSON.stringify({ frequencyHz: 5.8e9, array, bench: { files } }));
  timeProcess([process.execPath, cliPath, 'measure', plan, '--out', session], app.env);
  compareMaps(app.folder, session, files);

  const page = await app.start(session);
  await expect(field(page, 'Frequency shown')).toBeVisible({ timeout: 30_000 });
  await button(page, 'Rectangular').click();
  const timesMs = [];
  for (let i = 0; i < CHANGES; i++) {
    await page.waitForTimeout(400);
    timesMs.push(await page.evaluate(timeChange, 20 + 39 * i));
  }
  const slowMs = timesMs.toSorted((a, b) => a - b)[Math.round(0.95 * (CHANGES - 1))];
  const line = `A new frequency is drawn in ${median(timesMs).toFixed(0)} ms, and ${slowMs.toFixed(0)} ms at the 95th percentile, of the ${TARGET_MS} ms allowed`;
  console.log(slowMs <= TARGET_MS ? line : `MISSED ${line}`);
});
