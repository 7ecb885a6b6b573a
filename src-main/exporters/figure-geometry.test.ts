import { describe, expect, test } from 'vitest';
import type { Figure } from '../../shared/figures/figure';
import { spanOf } from '../../shared/figures/span';
import { paperFigure, sessionFigure } from '../../shared/figures/standard-figures';
import { range } from '../../shared/math/range';
import { levelsDrawn, pathsNamed } from './testing/read-svg';
import { madeCurve, madeFigure, madeSession, referenceDb } from './testing/sessions';
import { svgOf as svgOfFigure } from './testing/svg-of';

const svgOf = (changes: Partial<Figure>): string => svgOfFigure(madeFigure(changes));
const degreesFrom = (firstDeg: number, count: number): number[] => range(count).map((i) => firstDeg + i);

describe('what is drawn, read back with a ruler', () => {
  test.each(['circle', 'sector', 'rectangular'] as const)(
    'the %s view has the closed form, with nulls clipped',
    (view) => {
      const [points, ...others] = levelsDrawn(
        svgOf({ view, curves: [madeCurve({ anglesDeg: range(181) })] }),
        'Theory',
      );
      expect([points.length, others.length]).toEqual([181, 0]);
      for (const [i, [angleDeg, levelDb]] of points.entries()) {
        expect(levelDb).toBeCloseTo(Math.max(-40, referenceDb(i)), 1);
        if (levelDb > -39) expect(Math.abs(angleDeg - i)).toBeLessThan(0.1);
      }
    },
  );

  test('azimuth runs anticlockwise from the right, and elevation clockwise from the top', () => {
    const curves = [madeCurve({ anglesDeg: [10, 30], levelsDb: [0, -10] })];
    const onPageDeg = (cut: 'azimuth' | 'elevation'): number[] =>
      levelsDrawn(svgOf({ curves, cut: { cut, thetaDeg: 90, phiDeg: 0 } }), 'Theory')[0].map(([deg]) =>
        Math.round(deg),
      );
    expect(onPageDeg('azimuth')).toEqual([10, 30]);
    expect(onPageDeg('elevation')).toEqual([80, 60]);
  });

  test('a gap stays a gap', () => {
    const levelsDb = range(181).map((i) => (i > 20 && i < 100 ? null : -5));
    const parts = levelsDrawn(svgOf({ curves: [madeCurve({ anglesDeg: range(181), levelsDb })] }), 'Theory');
    expect(parts.map((part) => [part[0], part[part.length - 1]].map(([deg]) => Math.round(deg)))).toEqual([
      [0, 20],
      [100, 180],
    ]);
  });

  test('a curve that stops one step short of the seam is closed', () => {
    const [points] = pathsNamed(svgOf({ curves: [madeCurve({ anglesDeg: range(360) })] }), 'Theory');
    expect(points.at(-1)).toEqual(points[0]);
  });

  test('the sector shows only its half, whichever turn the angles are counted in', () => {
    const anglesDeg = degreesFrom(-360, 361);
    const curves = [madeCurve({ anglesDeg, levelsDb: anglesDeg.map((angleDeg) => angleDeg / 12) })];
    const parts = levelsDrawn(svgOf({ view: 'sector', curves }), 'Theory');
    expect(parts.map(({ length }) => length)).toEqual([181]);
    expect(parts[0][90][1]).toBeCloseTo(-22.5, 1);
  });

  test('the band, the near-floor marks and the spots lie at their values', () => {
    const flat = (levelDb: number): number[] => [levelDb, levelDb, levelDb];
    const anglesDeg = [0, 90, 180];
    const curves = [
      madeCurve({ anglesDeg, levelsDb: flat(-20), band: { lowDb: flat(-24), highDb: flat(-18) }, nearFloor: [1] }),
      madeCurve({ kind: 'spots', label: 'Spots', anglesDeg, levelsDb: flat(-10) }),
    ];
    const svg = svgOf({ view: 'rectangular', curves });
    const levelsOf = (name: string): number[][] =>
      levelsDrawn(svg, name).map((part) => part.map(([, db]) => Math.round(db)));
    expect(levelsOf('95 % band')).toEqual([[...flat(-18), ...flat(-24)]]);
    expect(levelsOf('Spots')).toEqual(flat(-10).map(flat));
    const [[from, to]] = levelsDrawn(svg, 'near the noise floor');
    expect([0, 1].map((axis) => Math.round((from[axis] + to[axis]) / 2))).toEqual([90, -20]);
  });
});

test.each([
  [0, 181, 0],
  [60, 61, 0],
  [-90, 181, -90],
  [-40, 81, -90],
  [180, 181, 180],
  [45, 181, 45],
  [0, 361, 0],
])('curves from %d°, of %d points, have the sector that starts at %d°', (firstDeg, count, fromDeg) => {
  const curves = [madeCurve({ anglesDeg: degreesFrom(firstDeg, count) })];
  expect(spanOf({ view: 'sector', curves })).toEqual({ fromDeg, toDeg: fromDeg + 180 });
});

test('on the full circle, theory shares the scale of a sweep that misses the main lobe', () => {
  const [theory] = sessionFigure(madeSession({ sweep: { fromDeg: 45, toDeg: 58 } }, 0), 'circle').curves;
  expect(theory.levelsDb[theory.anglesDeg.indexOf(90)]).toBeCloseTo(-referenceDb(51), 2);
});

test('the paper’s second figure needs readings, and says when theory stands in for a simulation', () => {
  const session = madeSession();
  expect(() => paperFigure('measurement', session.plan, [])).toThrow('no measurement');
  const { title, view, curves } = paperFigure('measurement', session.plan, [], session);
  expect([title, view]).toEqual(['Reference array: measurement and theory', 'sector']);
  expect(curves.map(({ kind }) => kind)).toEqual(['measured', 'theory']);
});

describe('axes, limits and lines', () => {
  const rectangular = {
    view: 'rectangular',
    curves: [madeCurve({ anglesDeg: range(181) })],
  } as const satisfies Partial<Figure>;

  test('a zoom fills the frame with its angles, and a linear scale draws the field', () => {
    const [points] = levelsDrawn(
      svgOf({ ...rectangular, zoom: { fromDeg: 60, toDeg: 120 }, scale: 'linear' }),
      'Theory',
    );
    expect(points).toHaveLength(61);
    // The ruler takes the frame for 0 to 180° and −40 to 0 dB.
    for (const [across, up] of points) expect(1 + up / 40).toBeCloseTo(10 ** (referenceDb(60 + across / 3) / 20), 2);
  });

  test('a mask is drawn at its own angles and level', () => {
    const limits = { mask: [{ fromDeg: 20, toDeg: 70, maxDb: -12 }] };
    const [points] = levelsDrawn(svgOf({ ...rectangular, limits }), 'limit');
    const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 1));
    expect([points[0], points.at(-1)]).toEqual([near(20, -12), near(70, -12)]);
  });

  test('all six of theory’s nulls reach the floor, where cos φ is ±1/4, ±1/2 and ±3/4', () => {
    const [points] = levelsDrawn(svgOfFigure(sessionFigure(madeSession(), 'rectangular')), 'Theory');
    const cosines = points.filter(([, levelDb]) => levelDb < -39.9).map(([deg]) => Math.cos((deg * Math.PI) / 180));
    expect(new Set(cosines.map((cosine) => cosine.toFixed(2)))).toEqual(
      new Set(['0.75', '0.50', '0.25', '-0.25', '-0.50', '-0.75']),
    );
  });

  test('the legend names a band only if it is wider than its line', () => {
    const banded = (reachDb: number): string => {
      const [curve] = rectangular.curves;
      const edge = (sign: number) => curve.levelsDb.map((levelDb) => Number(levelDb) + sign * reachDb);
      return svgOf({ view: 'rectangular', curves: [{ ...curve, band: { lowDb: edge(-1), highDb: edge(1) } }] });
    };
    expect(banded(1)).toContain('>95 % band<');
    expect(banded(0.1)).not.toContain('95 % band');
  });
});
