import { cst1d } from './formats/cst-1d';
import { cstFarfield } from './formats/cst-farfield';
import { cstFfs } from './formats/cst-ffs';
import { feko } from './formats/feko';
import { hfssFfd, hfssFfdIndex } from './formats/hfss-ffd';
import { hfssReport } from './formats/hfss-report';
import { measuredTable } from './formats/measured';
import { nec } from './formats/nec';
import { rangeScan } from './formats/range-scan';
import { touchstone } from './formats/touchstone';
import { refuseUnread } from './formats/unread';
import type { Reader, Source } from './source';

/** Those with the surest signs come first. */
const READERS: readonly Reader[] = [
  cstFfs,
  feko,
  touchstone,
  cst1d,
  rangeScan,
  hfssFfdIndex,
  hfssFfd,
  cstFarfield,
  hfssReport,
  nec,
];

/** By content. What no solver wrote is tried as a plain table, unless it is a format known not to be one. */
export function readerFor(source: Source): Reader {
  const reader = READERS.find((candidate) => candidate.recognises(source));
  if (!reader) refuseUnread(source);
  return reader ?? measuredTable;
}
