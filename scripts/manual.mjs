// Turns docs/ into the pages that Help shows in the window.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import { root } from './tools.mjs';

export const docsFolder = join(root, 'docs');

/** A page of the manual, a place in one, or a place in this one. */
const WITHIN_MANUAL = /^([\w-]+\.md)?(#.*)?$/;

/** @param {string} text */
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Headings get the anchors that GitHub gives them, so one link serves both. */
export const markdown = new Marked(gfmHeadingId(), {
  renderer: {
    html: ({ text }) => escaped(text),
    // The window cannot navigate, so a link that leaves the manual is only its words.
    link({ href, tokens }) {
      return WITHIN_MANUAL.test(href) ? false : this.parser.parseInline(tokens);
    },
  },
});

/**
 * @param {string} source
 * @returns {import('../shared/manual').ManualPage}
 */
const pageOf = (source) => ({
  title: /^# (.*)/m.exec(source)?.[1].replaceAll('`', '') ?? '',
  html: markdown.parse(source, { async: false }),
});

/**
 * Writes `manual.json`, and the pictures where its pages look for them.
 * @param {string} rendererFolder
 * @param {string} notices
 */
export function writeManual(rendererFolder, notices) {
  const pages = readdirSync(docsFolder)
    .filter((file) => file.endsWith('.md'))
    .map((file) => [basename(file, '.md'), pageOf(readFileSync(join(docsFolder, file), 'utf8'))]);
  const title = 'Third-party notices';
  pages.push(['notices', { title, html: `<h1>${title}</h1><pre>${escaped(notices)}</pre>` }]);
  mkdirSync(rendererFolder, { recursive: true });
  writeFileSync(join(rendererFolder, 'manual.json'), JSON.stringify(Object.fromEntries(pages)));
  cpSync(join(docsFolder, 'images'), join(rendererFolder, 'images'), { recursive: true });
}
