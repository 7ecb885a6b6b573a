import { expect, test } from 'vitest';
import { TrafficLog } from './traffic-log';

test('only the latest entries are kept, in order', () => {
  const log = new TrafficLog(3);
  for (const text of 'abcde') log.record('GPIB0::19', 'sent', text);
  expect(log.text().replace(/^\S+Z /gm, '')).toBe(
    '# 2 earlier entries were dropped\nGPIB0::19 > c\nGPIB0::19 > d\nGPIB0::19 > e\n',
  );
});

test('an entry is one short printable line', () => {
  const log = new TrafficLog();
  log.record('ASRL1', 'received', `a\n\x1b${'b'.repeat(9997)}`);
  expect(log.text()).toMatch(/^\S+ ASRL1 < a\\x0a\\x1bb{297}\.\.\. \(10000 bytes\)\n$/);
});
