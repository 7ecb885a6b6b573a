import { markedLabel } from '../../../shared/figures/marks';
import { formatInterval, shown } from '../../../shared/format';
import type { Estimate } from '../../../shared/metrics/beam';
import {
  allowedText,
  foundText,
  intervalText,
  VERDICT_NAMES,
  verdictSentence,
} from '../../../shared/metrics/verdict-wording';
import type { SessionSummary } from '../../../shared/session/summary';
import type { Piece } from './flow';
import type { Typesetter } from './typesetter';

export function verdictBanner(set: Typesetter, { judgement }: SessionSummary): Piece[] {
  return judgement ? set.verdict(judgement.verdict, VERDICT_NAMES[judgement.verdict], verdictSentence(judgement)) : [];
}

export function limitTable(set: Typesetter, { judgement }: SessionSummary): Piece[] {
  if (!judgement) return [];
  const { results, caveat } = judgement;
  const rows = results.map((result) => [
    result.title,
    allowedText(result),
    foundText(result),
    intervalText(result) || '–',
    [`${VERDICT_NAMES[result.verdict]}${result.note ? '.' : ''}`, result.note].join(' ').trim(),
  ]);
  return [
    ...set.subheading('Limits'),
    ...set.lead(['A limit is met only if the whole 95 % interval meets it.', caveat].join(' ')),
    ...set.table({ header: ['Quantity', 'Limit', 'Found', '95 % interval', 'Result'], rows }),
  ];
}

function estimateText(estimate: Estimate | null): string {
  const interval = formatInterval(estimate?.interval);
  return shown(estimate?.value) + (interval && `\n(${interval})`);
}

export function beamTable(set: Typesetter, { lobes }: SessionSummary): Piece[] {
  const rows = lobes.map(({ curve, beam }) => [
    markedLabel(curve),
    ...[beam.pointingDeg, beam.widthDeg, beam.sideLobeDb, beam.directivityDbi].map(estimateText),
  ]);
  const header = ['Curve', 'Pointing (°)', 'Half-power\nwidth (°)', 'Highest side\nlobe (dB)', 'Directivity\n(dBi)'];
  return [
    ...set.subheading('Beam'),
    ...set.lead('95 % intervals are in brackets. Directivity is that of the array factor, as with isotropic elements.'),
    ...set.table({ header, rows, numbersFrom: 1 }),
  ];
}
