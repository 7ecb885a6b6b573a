type Pair = [number, number];

/** The points of each stroke of the first path with this name. An arc counts as its end point. */
export function pathsNamed(svg: string, name: string): Pair[][] {
  const data = svg.split(`data-name="${name}" d="`)[1]?.split('"')[0];
  if (data === undefined) throw new Error(`The SVG has no path named ${name}.`);
  const endOf = (command: string): Pair => {
    const [x, y] = command.replace('Z', '').split(' ').slice(-2).map(Number);
    return [x, y];
  };
  return data
    .split('M')
    .slice(1)
    .map((stroke) => stroke.split(/[LA]/).map(endOf));
}

/**
 * A path as angles and levels, measured against the frame of a 0 to −40 dB plot. Polar angles are anticlockwise from
 * the right; a rectangular plot is taken to span 0–180°.
 */
export function levelsDrawn(svg: string, name: string): Pair[][] {
  const [frame] = pathsNamed(svg, 'frame');
  const [xs, ys] = [0, 1].map((axis) => frame.map((point) => point[axis]));
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const read = ([x, y]: Pair): Pair => {
    if (frame.length === 4) return [(180 * (x - left)) / (right - left), (-40 * (y - top)) / (bottom - top)];
    const [across, up] = [x - (left + right) / 2, bottom - y];
    return [(Math.atan2(up, across) * 180) / Math.PI, (80 * Math.hypot(across, up)) / (right - left) - 40];
  };
  return pathsNamed(svg, name).map((stroke) => stroke.map(read));
}
