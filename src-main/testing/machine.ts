import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

/** Patient, for a loaded machine. */
export const eventually = (check: () => void): Promise<void> => vi.waitFor(check, { timeout: 30_000, interval: 10 });

function have(peer: string, present: boolean): boolean {
  if (present) return true;
  if (process.env.AFLAB_REQUIRE_PEERS) throw new Error(`${peer} is required but absent.`);
  console.warn(`Skipping the tests that need ${peer}: it is absent.`);
  return false;
}

export const havePeer = (command: string): boolean =>
  have(
    `${command} on Linux`,
    process.platform === 'linux' && spawnSync('sh', ['-c', `command -v ${command}`]).status === 0,
  );

export const haveRoot = (): boolean => have('root on Linux', process.platform === 'linux' && process.getuid?.() === 0);

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'aflab-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
