// Listing 1,000 sessions, beside reading and parsing the same files whole.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import kit from '../testing/load-script-kit.mjs';

const SESSIONS = 1000;
const TARGET_MS = 1000;

const folder = mkdtempSync(join(tmpdir(), 'aflab-bench-'));
try {
  const [plan, session, library] = ['plan.json', 'run.afsession', 'sessions'].map((name) => join(folder, name));
  writeFileSync(plan, JSON.stringify(kit.referencePlan()));
  execFileSync(process.execPath, [kit.cliPath, 'measure', plan, '--out', session], {
    stdio: 'ignore',
    env: { ...process.env, AFLAB_DATA_DIR: folder },
  });
  mkdirSync(library);
  for (let i = 0; i < SESSIONS; i++) copyFileSync(session, join(library, `${i}.afsession`));

  let startMs = performance.now();
  const listed = (await kit.listSessions(library)).filter(({ ok }) => ok).length;
  const oursMs = performance.now() - startMs;
  if (listed !== SESSIONS) throw new Error(`Only ${listed} sessions were listed.`);

  startMs = performance.now();
  for (const name of readdirSync(library)) {
    for (const line of readFileSync(join(library, name), 'utf8').trimEnd().split('\n')) JSON.parse(line);
  }
  const wholeMs = performance.now() - startMs;
  console.log(`${SESSIONS} sessions list in ${oursMs.toFixed(0)} ms, on the first run`);
  console.log(
    `Parsing them whole with JSON.parse: ${wholeMs.toFixed(0)} ms, ×${(wholeMs / oursMs).toFixed(1)} as long`,
  );
  if (oursMs > TARGET_MS) console.log(`MISSED: the list should take at most ${TARGET_MS} ms`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
