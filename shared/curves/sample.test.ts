import { expect, test } from 'vitest';
import { levelsAt } from './sample';
import { defaultStyles } from './style';

const db = (field: number) => 20 * Math.log10(field);

test('a full circle is read across its seam, in field and modulo 360°', () => {
  const trace = { anglesDeg: [0, 90, 180, 270], levelsDb: [1, 0.5, 0.1, 0.2].map(db) };
  expect(levelsAt(trace, [315, -45, 450, 45])).toEqual([0.6, 0.6, 0.5, 0.75].map((field) => expect.closeTo(db(field))));
});

test('a sector has nothing outside it or across a gap, whichever way it runs', () => {
  const trace = { anglesDeg: [30, 20, 10, 0], levelsDb: [0, null, -6, -6] };
  expect(levelsAt(trace, [-1, 5, 15, 30, 31])).toEqual([null, expect.closeTo(-6), null, 0, null]);
});

test('twenty curves all differ in colour or dash, and theory keeps its look', () => {
  const styles = defaultStyles([...Array(19).fill('measured'), 'theory']);
  expect(new Set(styles.map(({ colour, dash }) => colour + dash)).size).toBe(20);
  expect(styles[19]).toEqual(defaultStyles(['theory'])[0]);
});
