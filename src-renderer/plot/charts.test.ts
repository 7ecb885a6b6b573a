import { expect, test } from 'vitest';
import type { StyledCurve } from '../../shared/curves/style';
import { range } from '../../shared/math/range';
import { patternChart } from './charts';
import { drawnIndexes } from './decimate';

const palette = { text: '', muted: '', surface: '', grid: '', edge: '', bad: '', font: '' };
const curve: StyledCurve = {
  id: 'measured',
  kind: 'measured',
  label: '<b>mine</b>',
  colour: '#000000',
  dash: 'solid',
  anglesDeg: [-90, 0, 90],
  levelsDb: [-70, 0, null],
};
const frame = { shape: 'sector', span: { fromDeg: -90, toDeg: 90 }, rangeDb: 40, symbol: '' } as const;
const chart = (cut: 'azimuth' | 'elevation'): ReturnType<ReturnType<typeof patternChart>> =>
  patternChart({ curves: [curve], frame: { ...frame, upright: cut === 'elevation' }, markersDeg: [], bandShown: true })(
    palette,
  );

test('a null stops at the centre, a gap stays a gap, and plotly gets none of the user’s text', () => {
  expect(chart('azimuth').data).toMatchObject([{ r: [-40, 0, null], customdata: [-70, 0, null] }]);
  expect(JSON.stringify(chart('azimuth'))).not.toContain('mine');
});

test('an elevation cut about θ = 0 is the upper half, turning clockwise from the top', () => {
  expect(chart('elevation').layout.polar).toMatchObject({
    sector: [0, 180],
    angularaxis: { rotation: 90, direction: 'clockwise', tickvals: expect.arrayContaining([-90, 0, 90]) },
  });
});

test('a long curve keeps a one-point peak, a one-point null and its gap', () => {
  const levelsDb: (number | null)[] = range(100_000).map((i) => -20 + Math.sin(i));
  [levelsDb[12_345], levelsDb[54_321], levelsDb[77_777]] = [0, -90, null];
  const indexes = drawnIndexes(levelsDb);
  expect(indexes.length).toBeLessThan(2000);
  expect(indexes).toEqual(expect.arrayContaining([0, 12_345, 54_321, 77_777, 99_999]));
  expect(indexes).toEqual([...indexes].sort((a, b) => a - b));
});
