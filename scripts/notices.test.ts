import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { builtPath } from '../src-main/support/paths';

test('the notices hold what is bundled and what is installed beside it, and no build tool', () => {
  const notices = readFileSync(builtPath('THIRD-PARTY-NOTICES.txt'), 'utf8').split(/^-{80}\n/m);
  const noticeOf = (name: string) => notices.find((notice) => notice.startsWith(`${name} `));
  for (const name of ['zod', 'react', 'plotly.js', 'fontkit', 'iconv-lite', 'pdfkit', '@serialport/stream'])
    expect(noticeOf(name), name).toContain('Permission is hereby granted');
  expect(noticeOf('dejavu-fonts-ttf')).toContain('Bitstream');
  expect(['vitest', 'esbuild', 'typescript'].filter(noticeOf)).toEqual([]);
});
