import { LabError } from '../problem';
import type { Lettering } from './axes';
import { circleData, INK, label, line, PAPER, type Point, path, type Shape } from './drawing';

export const TAG_RADIUS_EM = 0.72;

/** A marker inside the view. `number` is its place in the figure's list, from 1. */
export interface Marker {
  readonly number: number;
  readonly angleDeg: number;
}

/** Where each marker's tag goes: as near its angle as it can be, in order, and `apartDeg` from the next. */
export function spreadTags(
  markers: readonly Marker[],
  [fromDeg, toDeg]: readonly [number, number],
  apartDeg: number,
): (Marker & { tagDeg: number })[] {
  if ((markers.length - 1) * apartDeg > toDeg - fromDeg) {
    throw new LabError(`The figure has no room for ${markers.length} markers.`, 'Remove some, or make it larger.');
  }
  const tags = [...markers].sort((a, b) => a.angleDeg - b.angleDeg).map((m) => ({ ...m, tagDeg: m.angleDeg }));
  let limitDeg = fromDeg;
  for (const tag of tags) {
    tag.tagDeg = Math.max(tag.tagDeg, limitDeg);
    limitDeg = tag.tagDeg + apartDeg;
  }
  limitDeg = toDeg;
  for (const tag of [...tags].reverse()) {
    tag.tagDeg = Math.min(tag.tagDeg, limitDeg);
    limitDeg = tag.tagDeg - apartDeg;
  }
  return tags;
}

/** A marker's line across the grid, from `foot` to `edge`, and its number in a ring at `tag`. */
export function markerShapes(number: number, [foot, edge, tag]: readonly Point[], { sizePt }: Lettering): Shape[] {
  const paint = { stroke: INK, widthPt: 0.055 * sizePt };
  return [
    line(foot, edge, paint),
    line(edge, tag, paint),
    path(circleData(tag, TAG_RADIUS_EM * sizePt), { ...paint, fill: PAPER }),
    label(String(number), tag, { sizePt }, 'middle'),
  ];
}
