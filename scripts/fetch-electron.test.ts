import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fetchElectron } from './fetch-electron.mjs';

function packageWith(installer: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'aflab-fetch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'install.js'), installer);
  return folder;
}

const SUCCEEDS = "require('fs').writeFileSync(__dirname + '/path.txt', 'electron')";

test("Electron's own installer is run", async () => {
  const folder = packageWith(SUCCEEDS);
  expect(await fetchElectron(folder, 60_000)).toBe(true);
  expect(existsSync(join(folder, 'path.txt'))).toBe(true);
});

test('a download that brings nothing is given up, and not tried again', async () => {
  const folder = packageWith('setInterval(() => {}, 1000)');
  expect(await fetchElectron(folder, 100)).toBe(false);
  writeFileSync(join(folder, 'install.js'), SUCCEEDS);
  expect(await fetchElectron(folder, 60_000)).toBe(false);
});
