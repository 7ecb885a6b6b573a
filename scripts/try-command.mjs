// Puts the built command through its main jobs on any Node: `npm run test:command -- [PROGRAM [ITS_ARGUMENTS]]`.
// PROGRAM is another `node`, or whatever runs one, such as `wine node.exe`. It is given relative paths only.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { root } from './tools.mjs';

const [program = process.execPath, ...itsArguments] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'aflab µ '));
const PATTERNS = [1, 2, 3, 4].map((port) => `farfield (f=2.45) [${port}].txt`);

/** @param {string[]} words */
const node = (...words) =>
  spawnSync(program, [...itsArguments, ...words], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, AFLAB_DATA_DIR: 'data' },
  });

/** @param {string[]} words */
const attempt = (...words) => node(relative(folder, join(root, 'dist', 'cli.js')), ...words);

/** @param {string[]} words */
function aflab(...words) {
  const { status, stdout, stderr, error } = attempt(...words);
  assert.equal(status, 0, `aflab ${words.join(' ')} failed: ${error?.message ?? stderr}`);
  console.log(`ok  aflab ${words.join(' ')}`);
  return stdout;
}

/** @param {string} name @param {BufferEncoding} encoding */
const read = (name, encoding = 'utf8') => readFileSync(join(folder, name), encoding);

/** Against the closed form for four elements one wavelength apart. @param {string} session */
function assertReferenceCut(session) {
  aflab('export', session, '--to', 'cut.csv');
  const [header, ...rows] = read('cut.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  assert.equal(rows.length, 181);
  for (const [phiDeg, row] of rows.entries()) {
    const half = Math.PI * Math.cos((phiDeg * Math.PI) / 180);
    const field = 10 ** (Number.parseFloat(row[header.indexOf('measured_db')]) / 20);
    assert.ok(Math.abs(field - Math.abs(Math.cos(half) * Math.cos(2 * half))) < 0.02, `The level at ${phiDeg}°`);
  }
}

try {
  console.log(node('-p', 'process.platform + " " + process.version').stdout?.trim());
  mkdirSync(join(folder, 'Messung ü'));
  for (const name of PATTERNS)
    copyFileSync(join(root, 'src-main', 'assets', 'reference-array', name), join(folder, 'Messung ü', name));
  const array = { kind: 'linear', count: 4, spacingWavelengths: 1 };
  const plan = 'Messung ü/plan.json';
  writeFileSync(join(folder, plan), JSON.stringify({ frequencyHz: 2.45e9, array, simulation: PATTERNS }));

  assert.equal(JSON.parse(aflab('inspect', `Messung ü/${PATTERNS[0]}`)).format, 'cst-farfield');
  assert.match(aflab('predict', plan), /^angle_deg,theory_db,simulated_db/);
  aflab('measure', plan, '--out', 'run.afsession', '--traffic', 'traffic.txt');
  assert.match(read('traffic.txt'), /\*IDN\?/);
  assertReferenceCut('run.afsession');
  assert.equal(JSON.parse(aflab('summary', 'run.afsession')).virtual, true);

  const whole = read('run.afsession');
  assert.equal(attempt('measure', plan, '--out', 'run.afsession').status, 1);
  assert.equal(attempt('export', 'run.afsession', '--to', 'run.afsession').status, 1);
  assert.equal(read('run.afsession'), whole);
  // As a crash would leave it: in the middle of a line.
  writeFileSync(join(folder, 'cut.afsession'), whole.slice(0, whole.indexOf('"index":90')));
  aflab('resume', 'cut.afsession');
  assertReferenceCut('cut.afsession');

  for (const [name, sign] of Object.entries({ 'a.svg': /font\/woff/, 'a.png': /^.PNG/, 'a.pdf': /^%PDF.*DejaVu/s })) {
    aflab('export', 'run.afsession', '--to', name);
    assert.match(read(name, 'latin1'), sign);
  }
  aflab('report', 'run.afsession', '--to', 'a.pdf');
  assert.match(read('a.pdf', 'latin1'), /\/Count [2-9]/);

  const band = { fromHz: 5e9, toHz: 6.5e9, points: 51 };
  for (const virtualInstruments of ['by-hand', '6-bit-board']) {
    const line = { kind: 'linear', count: 4, spacingM: 0.026 };
    const fields = { frequencyHz: 5.8e9, band, array: line, sweep: { mode: 'fast' }, virtualInstruments };
    writeFileSync(join(folder, 'band.json'), JSON.stringify(fields));
    aflab('measure', 'band.json', '--out', `${virtualInstruments}.afsession`);
  }
  aflab('export', 'by-hand.afsession', '--to', 'map.csv', '--view', 'map');
  assert.equal(read('map.csv').trim().split('\n').length, 1 + band.points);
  aflab('beams', '6-bit-board.afsession', '--to', 'beams.h', '--step-deg', '30');
  assert.match(read('beams.h'), /aflab_beam_phase/);

  aflab('level-limit', '--set', '5');
  assert.equal(aflab('level-limit').trim(), '5 dBm');
  aflab('rf-off');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
