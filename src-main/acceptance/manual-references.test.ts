// What the manual refers to must exist: pages, headings, pictures, source files, scripts, commands and their options.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { markdown } from '../../scripts/manual.mjs';
import { builtPath, packageRoot } from '../support/paths';
import { PAGES, type Page, wordsOf } from './testing/manual';

const targetsOf = ({ path, tokens }: Page): string[] =>
  tokens
    .flatMap((token) => (token.type === 'link' || token.type === 'image' ? [decodeURIComponent(token.href)] : []))
    .filter((href) => !/^https?:/.test(href))
    .map((href) => (href.startsWith('#') ? path + href : posix.join(posix.dirname(path), href)));

const codeOf = ({ tokens }: Page): string[] =>
  tokens.flatMap((token) => (token.type === 'code' || token.type === 'codespan' ? token.text.split('\n') : []));

function exists(target: string): boolean {
  const [path, anchor] = target.split('#');
  const source = PAGES.find((page) => page.path === path)?.source ?? '';
  const hasAnchor = !anchor || markdown.parse(source, { async: false }).includes(` id="${anchor}"`);
  return hasAnchor && existsSync(join(packageRoot, path));
}

const helpTexts = new Map<string, string>();
function helpOf(...words: string[]): string {
  const text =
    helpTexts.get(words.join()) ??
    execFileSync(process.execPath, [builtPath('cli.js'), ...words, '--help'], { encoding: 'utf8' });
  helpTexts.set(words.join(), text);
  return text;
}

const commands = [...helpOf().matchAll(/^ {2}([a-z][a-z-]+) /gm)]
  .map(([, name]) => name)
  .filter((name) => name !== 'file' && name !== 'help');
const optionsIn = (text: string): string[] => text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? [];
const { scripts } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));

function isKnown(line: string): boolean {
  const [program, first = '', second] = wordsOf(line);
  if (program === 'npm' && first === 'run') return second in scripts;
  if (/^(src-main|src-renderer|shared|scripts|e2e|docs|\.ci|\.github)\/[^*]*$/.test(program)) return exists(program);
  if (program !== 'aflab') return true;
  const isCommand = /^[a-z][a-z-]+$/.test(first);
  if (isCommand && !commands.includes(first)) return false;
  return optionsIn(line).every((option) => optionsIn(isCommand ? helpOf(first) : helpOf()).includes(option));
}

test.each(PAGES)('$path refers only to what exists', (page) => {
  expect([
    ...targetsOf(page).filter((target) => !exists(target)),
    ...codeOf(page).filter((line) => !isKnown(line)),
  ]).toEqual([]);
});

test('the index lists every page, and every picture is shown', () => {
  const listed = PAGES.filter(({ path }) => path === 'docs/index.md').flatMap(targetsOf);
  const pages = PAGES.map(({ path }) => path).filter((path) => path.startsWith('docs/') && path !== 'docs/index.md');
  expect(pages.filter((path) => !listed.includes(path))).toEqual([]);
  const shown = PAGES.flatMap(targetsOf);
  const pictures = readdirSync(join(packageRoot, 'docs', 'images')).map((name) => `docs/images/${name}`);
  expect(pictures.filter((path) => !shown.includes(path))).toEqual([]);
});

test('every command and option is in the manual', () => {
  const code = PAGES.flatMap(codeOf).join('\n');
  const options = commands.flatMap((command) => optionsIn(helpOf(command))).filter((option) => option !== '--help');
  expect(commands).toContain('measure');
  expect(commands.filter((command) => !code.includes(`aflab ${command}`))).toEqual([]);
  expect(options.filter((option) => !optionsIn(code).includes(option))).toEqual([]);
});
