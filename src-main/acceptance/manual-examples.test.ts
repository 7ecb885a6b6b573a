// Follows each page of the manual from top to bottom, in a folder of its own. A plan's bench is checked as printed, and
// then replaced by the virtual chamber's bench of that kind, so no address in the manual is ever contacted.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../../shared/math/range';
import {
  type BenchConfig,
  benchSchema,
  channelsOf,
  hasFiles,
  hasGenerators,
  hasPhaser,
} from '../../shared/plan/bench-schema';
import { planFileSchema, type VirtualInstruments } from '../../shared/plan/schema';
import { parseOrExplain } from '../../shared/validation';
import { profileSchema } from '../instruments/profiles/schema';
import { builtPath } from '../support/paths';
import { havePeer } from '../testing/machine';
import { REFERENCE_PLAN, workspace } from './testing/command';
import { PAGES, wordsOf } from './testing/manual';

const PYTHON = '/usr/bin/python3';
const havePyVisa = havePeer(PYTHON) && spawnSync(PYTHON, ['-c', 'import pyvisa_py']).status === 0;
const BENCH_FIELDS = ['generators', 'networkAnalyzer', 'files', 'phaser'];

/** The table that the example of `aflab inspect` has options for. */
const SCAN = range(19)
  .map((i) => `${i},${(i / 6).toFixed(3)},25.0,${-30 - Math.abs(i - 9)}\n`)
  .join('');

const touchstone = (n: number): string =>
  `# GHz S MA R 50\n${range(200)
    .map((k) => `${1 + k / 10} 0.1 0 0.01 ${2 * n - 30 * k} 0.01 ${2 * n - 30 * k} 0.1 0\n`)
    .join('')}`;

function rackOf(bench: BenchConfig): VirtualInstruments {
  if (hasPhaser(bench)) return 'phaser';
  if (hasGenerators(bench)) return bench.source ? '6-bit-board-power' : 'generators';
  const profile = channelsOf(bench)?.[0].profile;
  if (!channelsOf(bench)) return 'by-hand';
  return profile?.includes('switch') ? 'switch' : profile?.includes('varactor') ? 'varactor-board' : '6-bit-board';
}

class Reader {
  private readonly folder = workspace();
  private plan: object = REFERENCE_PLAN;
  private planIsUntried = false;

  async json(value: object): Promise<void> {
    if ('role' in value) return void parseOrExplain(profileSchema, value, 'The profile');
    if (BENCH_FIELDS.some((field) => field in value)) return void parseOrExplain(benchSchema, value, 'The bench');
    await this.finish();
    // A few fields alone are meant to be added to a plan.
    const printed = 'array' in value ? value : { ...this.plan, ...value };
    const { bench = 'virtual' } = parseOrExplain(planFileSchema, printed, 'The plan');
    this.plan = printed;
    this.planIsUntried = true;
    if (bench === 'virtual') return;
    if (hasFiles(bench)) for (const [n, name] of bench.files.entries()) this.write(name, touchstone(n));
    else this.plan = { ...printed, bench: 'virtual', virtualInstruments: rackOf(bench) };
  }

  async command(line: string): Promise<void> {
    const [, ...words] = wordsOf(line);
    if (words[0] === 'chamber') return this.chamber(words);
    const [, input = ''] = words;
    if (input.endsWith('.json')) this.write(input, JSON.stringify(this.plan));
    if (input.endsWith('.csv')) this.write(input, SCAN);
    if (input.endsWith('.afsession') && (this.planIsUntried || !existsSync(this.folder.path(input))))
      await this.measureInto(input);
    const { code, stderr } = await this.folder.aflab(...words);
    expect(code, `${line}\n${stderr}`).toBe(0);
    if (words[0] === 'measure') this.planIsUntried = false;
    if (words.includes('--to')) expect(existsSync(this.folder.path(words[words.indexOf('--to') + 1]))).toBe(true);
  }

  python(script: string): void {
    const printed = execFileSync(PYTHON, ['-c', script], { cwd: this.folder.path(''), encoding: 'utf8' });
    expect(Number.parseFloat(printed)).toBeLessThan(0);
  }

  async finish(): Promise<void> {
    if (this.planIsUntried) await this.measureInto('untried.afsession');
  }

  private async measureInto(session: string): Promise<void> {
    rmSync(this.folder.path(session), { force: true });
    await this.command(`aflab measure plan.json --out ${session}`);
  }

  /** It stays for the rest of the page, and its bench goes to any file after `>`. */
  private async chamber(words: string[]): Promise<void> {
    const [flags, [, file]] = words.includes('>')
      ? [words.slice(0, words.indexOf('>')), words.slice(words.indexOf('>'))]
      : [words.filter((word) => word !== '&'), []];
    this.write('plan.json', JSON.stringify(this.plan));
    const child = spawn(process.execPath, [builtPath('cli.js'), ...flags], { cwd: this.folder.path('') });
    const exited = once(child, 'exit');
    onTestFinished(async () => void (child.kill() && (await exited)));
    const { value: bench } = await createInterface({ input: child.stdout })[Symbol.asyncIterator]().next();
    parseOrExplain(benchSchema, JSON.parse(bench), 'The chamber’s bench');
    if (file) this.write(file, `${bench}\n`);
  }

  private write(name: string, text: string): void {
    writeFileSync(this.folder.path(name), text);
  }
}

const isCommand = (line: string): boolean => line.startsWith('aflab ');
const pages = PAGES.map(({ path, tokens }) => ({
  path,
  blocks: tokens.flatMap((token) => (token.type === 'code' ? [{ lang: token.lang, text: String(token.text) }] : [])),
})).filter(({ blocks }) => blocks.some(({ lang, text }) => lang === 'json' || text.split('\n').some(isCommand)));

test.each(pages)('the examples in $path work', async ({ blocks }) => {
  const reader = new Reader();
  for (const { lang, text } of blocks) {
    if (lang === 'json' || text.startsWith('{')) await reader.json(JSON.parse(text));
    else if (lang === 'python' && havePyVisa) reader.python(text);
    else
      for (const line of text
        .replace(/\\\n\s*/g, '')
        .split('\n')
        .filter(isCommand))
        await reader.command(line);
  }
  await reader.finish();
});
