import { type ExecFileOptions, execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';

/** Resolves to standard output. A failure's message holds standard error. */
export async function run([command, ...args]: string[], options: ExecFileOptions = {}): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, { ...options, encoding: 'utf8', maxBuffer: 2 ** 26 });
  return stdout;
}

/** The reference cut, by `aflab export`, is within −40 dB of |cos(ψ/2)·cos ψ| with ψ = 2π cos φ. */
export function expectReferenceCut(csv: string): void {
  const [header, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const squares = rows.map((row) => {
    const psi = 2 * Math.PI * Math.cos((Number(row[0]) * Math.PI) / 180);
    const measured = 10 ** (Number.parseFloat(row[header.indexOf('measured_db')]) / 20);
    return (measured - Math.abs(Math.cos(psi / 2) * Math.cos(psi))) ** 2;
  });
  expect(squares).toHaveLength(181);
  expect(10 * Math.log10(squares.reduce((a, b) => a + b) / squares.length)).toBeLessThan(-40);
}
