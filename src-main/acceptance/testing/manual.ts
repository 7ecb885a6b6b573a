import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked, type Token } from 'marked';
import { packageRoot } from '../../support/paths';

export interface Page {
  /** From the project's folder. */
  readonly path: string;
  readonly source: string;
  /** In reading order, nested ones too. */
  readonly tokens: readonly Token[];
}

function readPage(path: string): Page {
  const source = readFileSync(join(packageRoot, path), 'utf8');
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(source), (token) => void tokens.push(token));
  return { path, source, tokens };
}

const inDocs = readdirSync(join(packageRoot, 'docs')).filter((name) => name.endsWith('.md'));
export const PAGES: readonly Page[] = ['README.md', 'CONTRIBUTING.md', ...inDocs.map((name) => `docs/${name}`)].map(
  readPage,
);

/** A shell line's words, less quotes and any comment. */
export const wordsOf = (line: string): string[] =>
  (line.replace(/\s+#.*/, '').match(/'[^']*'|"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^(['"])(.*)\1$/, '$2'));
